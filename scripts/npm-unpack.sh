#!/bin/sh
# Unpacks an npm package into a folder, once, without running any of it: npm-unpack.sh NAME@VERSION FOLDER
set -eu
[ ! -d "$2" ] || exit 0
rm -rf "$2.partial"
mkdir -p "$2.partial"
archive=$(npm pack --silent --pack-destination "$2.partial" "$1")
tar -xzf "$2.partial/$archive" -C "$2.partial"
mv "$2.partial/package" "$2"
rm -rf "$2.partial"
