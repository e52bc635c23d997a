#!/bin/ksh
print "3 tapes" | read count what
print "$count $what to mount"
