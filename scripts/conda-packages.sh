#!/bin/sh
# Installs programs from conda-forge into a folder, if PATH lacks any of them: conda-packages.sh FOLDER 'NAME>=VERSION'...
set -eu
folder=$1
shift

missing=
for package; do
  command -v "${package%%[>=]*}" >/dev/null || missing="$missing ${package%%[>=]*}"
done
[ -n "$missing" ] || exit 0

if ! installer=$(command -v micromamba || command -v mamba || command -v conda); then
  echo "These programs are missing:$missing. Put them on PATH, or install micromamba, mamba or conda to get them from conda-forge." >&2
  exit 1
fi
echo "Installing$missing from conda-forge"
rm -rf "$folder"
"$installer" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@"
