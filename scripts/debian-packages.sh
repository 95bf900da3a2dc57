#!/bin/sh
# Installs those of the named Debian packages that are missing, or says which they are.
set -eu
if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian, so nothing is installed. The tests need the equivalents of: $*" >&2
  exit 0
fi

missing=
for package; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" != 0 ]; then
  as_root=sudo
  command -v sudo >/dev/null || { echo "As root, run: apt-get install$missing" >&2; exit 1; }
fi
echo "Installing$missing"
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing >/dev/null
