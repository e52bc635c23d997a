/* No offset makes a view reach outside the text that it is taken from. */
#include "base/utf8.h"
#include "check.h"

static void test_slices(void) {
    static const struct {
        size_t begin, end;
        const char *want;
    } rows[] = {
        {0, 3, "abc"}, {1, 2, "b"}, {3, 3, ""},        {1, 4, "bc"},       {4, 5, ""},
        {2, 1, ""},    {4, 2, ""},  {SIZE_MAX, 3, ""}, {2, SIZE_MAX, "c"},
    };
    Text text = {"abcdef", 3};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Text slice = text_slice(text, rows[i].begin, rows[i].end);
        CHECK_TEXT(slice, rows[i].want);
        CHECK(slice.data + slice.length <= text.data + text.length);
    }
    CHECK_TEXT(text_from(text, 2), "c");
    CHECK_TEXT(text_from(text, 4), "");
    CHECK(!text_from((Text){NULL, 0}, 1).data);
}

static void test_ends(void) {
    Text text = text_slice(TEXT("xabcx"), 1, 4);
    CHECK(text_starts_with(text, TEXT("abc")) && text_ends_with(text, TEXT("abc")));
    CHECK(text_starts_with(text, TEXT("")) && text_ends_with(text, TEXT("")));
    CHECK(!text_starts_with(text, TEXT("abcx")) && !text_ends_with(text, TEXT("xabc")));
    CHECK(!text_starts_with(text, TEXT("b")) && !text_ends_with(text, TEXT("b")));
}

static void test_case(void) {
    CHECK(text_equal_ignoring_case(TEXT("sigInt"), TEXT("SIGINT")));
    CHECK(!text_equal_ignoring_case(TEXT("in"), TEXT("INT")));
    CHECK(!text_equal_ignoring_case(TEXT("["), TEXT("{")));
}

static void test_empty_character(void) {
    uint32_t character = 1;
    CHECK_NUMBER(utf8_decode((Text){"\303\251", 0}, &character), 0);
    CHECK_NUMBER(character, 0);
}

static void test_nuls_past_the_end(void) {
    Buffer buffer = {0};
    buffer_add(&buffer, TEXT("a\0b"));
    buffer_drop_nuls(&buffer, 4);
    CHECK_NUMBER(buffer.length, 3);
    buffer_drop_nuls(&buffer, 1);
    CHECK_TEXT(buffer_text(&buffer), "ab");
    buffer_free(&buffer);
}

int main(void) {
    test_slices();
    test_ends();
    test_case();
    test_empty_character();
    test_nuls_past_the_end();
    return check_summary();
}
