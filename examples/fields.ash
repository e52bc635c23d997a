#!/usr/bin/env ash
# fields.ash -- list the accounts that can log in. For the 1989 ash: an IFS that does not
# start with a space keeps empty fields, !! negates a pattern, setvar assigns by name.

field() {
	local IFS
	IFS=:
	set -- "$1" "$2" $3
	eval setvar "$1" \"\$$(expr $2 + 2)\"
}

while read entry
do	field name 1 "$entry"
	field shell 7 "$entry"
	case $shell in
	!!*/false) echo "$name ${shell:-/bin/sh}"
	esac
done <<'END'
root::0:0::/:
uucp:*:4:4::/usr/spool/uucp:/bin/false
guest::20:20:Visitor:/u/guest:/bin/ash
END
