#!/bin/ksh
# usage.ksh [-l limit] -- flag the file systems that are too full. Written for ksh88.

typeset -i limit=80
while getopts l: option; do
	case $option in
	l)	limit=$OPTARG ;;
	*)	print -u2 "usage: ${0##*/} [-l limit]"; exit 2 ;;
	esac
done

sizes() {
	print "/ 4096 1311"
	print "/usr 16384 14090"
	print "/var/spool 2048 1986"
}

report() {
	typeset -L12 name=$1
	typeset -R3 share=$2
	print "$name$share%$3"
}

set -A full
sizes | while read name size used; do
	(( share = 100 * used / size ))
	if (( share > limit )); then
		full[${#full[*]}]=$name
		report $name $share "  <--"
	else
		report $name $share
	fi
done
print "${#full[*]} over $limit%: ${full[*]}"
