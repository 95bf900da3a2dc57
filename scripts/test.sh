#!/bin/sh
# Installs what the tests need, builds the bundle, and runs them. Arguments go to Vitest.
set -eu
cd "$(dirname "$0")/.."

sh scripts/debian-packages.sh git make gcc libc6-dev clang bmake cpanminus libarchive-tools libxml2-utils \
  libdevel-cover-perl libdist-zilla-perl libmodule-build-perl libmodule-build-tiny-perl libmodule-install-perl \
  libperl-minimumversion-perl libtest2-suite-perl libdist-zilla-plugin-git-perl minilla libmoose-perl libmoo-perl \
  libtype-tiny-perl libtest-pod-perl libtest-pod-coverage-perl libtest-perl-critic-perl libinline-c-perl \
  libobject-pad-perl libmojolicious-perl libmodule-cpanfile-perl locales openssl
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
sh scripts/npm-unpack.sh "node-$(node -p 'process.platform + "-" + process.arch')@24.19.0" .tools/node24

node scripts/bundle.mjs
exec npx vitest run "$@"
