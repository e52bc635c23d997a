/* The line diff, and the saving of a converted text in its original's format. */
#include "check.h"
#include "port/files/diff.h"
#include "port/files/encode.h"
#include "port/files/replace.h"

static void check_encoding(Text raw, const char *converted, Text want, int line) {
    Buffer out = {0};
    encode_like(raw, text_format_detect(raw), text_of(converted), &out);
    check_text(buffer_text(&out), want, __FILE__, line);
    buffer_free(&out);
}

#define CHECK_ENCODING(raw, converted, want)                                                       \
    check_encoding(TEXT(raw), converted, TEXT(want), __LINE__)

static void test_encodings(void) {
    CHECK_ENCODING("", "a\n", "a\n");
    CHECK_ENCODING("a^b\nc\r\n", "a|b\nc\r\n", "a|b\nc\r\n");
    CHECK_ENCODING("a^b\r\nc^d\ne\r\n", "new\na|b\nc|d\ne\n", "new\r\na|b\r\nc|d\ne\r\n");
    CHECK_ENCODING("a\rb\r", "a\nx\nb\n", "a\rx\rb\r");
    CHECK_ENCODING("a\r\nb\x1A", "a\nbc\n", "a\r\nbc\r\n\x1A");
    CHECK_ENCODING("\xEF\xBB\xBFz\n", "#!\nz\n", "\xEF\xBB\xBF#!\nz\n");
    CHECK_ENCODING("\xFF\xFEz\0\r\0\n\0", "y\nz\n", "\xFF\xFEy\0\r\0\n\0z\0\r\0\n\0");
    CHECK_ENCODING("\xFE\xFF\0\xE9\0\n", "\xC3\xA8\n", "\xFE\xFF\0\xE8\0\n");
    CHECK_ENCODING("\xFE\xFF\xD8\x3D\xDE\x00\0^\0\n", "\xF0\x9F\x98\x80|\xF0\x9F\x98\x81\n",
                   "\xFE\xFF\xD8\x3D\xDE\x00\0|\xD8\x3D\xDE\x01\0\n");
    CHECK_ENCODING("a^b\r\nexit\r\n\xFF\n\r\n\r\x01", "a|b\nexit\n\xFF\n\n\r\x01",
                   "a|b\r\nexit\r\n\xFF\n\r\n\r\x01");
}

static void check_unified(const char *before, const char *after, const char *want) {
    Buffer out = {0};
    diff_add_unified(&out, "a b", text_of(before), "c", text_of(after));
    CHECK_TEXT(buffer_text(&out), want);
    buffer_free(&out);
}

static void test_unified(void) {
    check_unified("a\n", "a\n", "");
    check_unified("", "a\n", "--- \"a b\"\n+++ c\n@@ -0,0 +1 @@\n+a\n");
    check_unified("a\nb", "a\nb\n",
                  "--- \"a b\"\n+++ c\n@@ -1,2 +1,2 @@\n a\n-b\n"
                  "\\ No newline at end of file\n+b\n");
    check_unified("a\n1\n2\n3\n4\n5\n6\n7\nb\n", "1\n2\n3\n4\n5\n6\n7\nc\n",
                  "--- \"a b\"\n+++ c\n@@ -1,4 +1,3 @@\n-a\n 1\n 2\n 3\n"
                  "@@ -6,4 +5,4 @@\n 5\n 6\n 7\n-b\n+c\n");
}

static void add_random_lines(Buffer *out, uint32_t *seed, size_t count) {
    while (count-- > 0) {
        *seed = *seed * 1103515245 + 12345;
        buffer_printf(out, "%u\n", (*seed >> 16) % 4);
    }
}

/* The longest texts differ by more than one search covers. */
static void test_changes_rebuild_the_text(void) {
    uint32_t seed = 1;
    for (size_t lines = 0; lines < 5000; lines += 1 + lines / 2) {
        Buffer before = {0};
        Buffer after = {0};
        Buffer rebuilt = {0};
        add_random_lines(&before, &seed, lines);
        add_random_lines(&after, &seed, lines + seed % 5);
        Text raw = buffer_text(&before);
        encode_like(raw, text_format_detect(raw), buffer_text(&after), &rebuilt);
        CHECK_THAT(text_equal(buffer_text(&rebuilt), buffer_text(&after)), "%zu lines", lines);
        buffer_free(&before);
        buffer_free(&after);
        buffer_free(&rebuilt);
    }
}

static void test_backup_names(void) {
    CHECK(is_backup_name("bin/job.orig"));
    CHECK(is_backup_name("job.sh.orig.12"));
    CHECK(!is_backup_name("job.12"));
    CHECK(!is_backup_name("job.orig.sh"));
    CHECK(!is_backup_name("x.orig/job"));
}

int main(void) {
    test_encodings();
    test_unified();
    test_changes_rebuild_the_text();
    test_backup_names();
    return check_summary();
}
