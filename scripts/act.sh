#!/bin/sh
# Runs the action and the workflows under act, a runner that others wrote, and checks them with actionlint and zizmor.
# It installs what is missing first. Arguments go to Vitest.
set -eu
cd "$(dirname "$0")/.."

sh scripts/debian-packages.sh git make cpanminus iproute2 util-linux
[ -d node_modules ] || npm ci --no-audit --no-fund
sh scripts/npm-unpack.sh "node-$(node -p 'process.platform + "-" + process.arch')@24.19.0" .tools/node24
PATH=$PATH:$PWD/.tools/act/bin
sh scripts/conda-packages.sh "$PWD/.tools/act" 'act>=0.2.87' 'actionlint>=1.7.12' 'zizmor>=1.23.1'
node scripts/bundle.mjs

# act connects to a public address to learn its own, so it runs where there is only loopback.
user=
[ "$(id -u)" = 0 ] || user=--map-root-user
if ! unshare -n $user true; then
  echo "These tests need a network namespace. Run them on Linux, as root or with user namespaces allowed." >&2
  exit 1
fi
PATH=$PATH:/usr/sbin:/sbin exec unshare -n $user sh -c \
  'ip link set lo up && exec node_modules/.bin/vitest run --config __tests__/act/vitest.config.js "$@"' sh "$@"
