# A page is mdoc, and its `.Os kinsh` line is how `make install` tells it from another package's.
EXTRA_DIST += $(man_pages)
