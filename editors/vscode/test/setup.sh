#!/bin/sh
# Installs what `npm test` needs on Debian: Chromium, and code-server in a cache outside the repository.
# It needs Node.js 20, and root or sudo if a Debian package is missing. A second run does nothing.
set -eu

version=4.100.3
home="${TEMPER_CODE_SERVER:-${XDG_CACHE_HOME:-$HOME/.cache}/temper/code-server-$version}"

missing=
for need in chromium:chromium rg:ripgrep g++:g++ make:make python3:python3; do
  command -v "${need%:*}" >/dev/null || missing="$missing ${need#*:}"
done
if [ -n "$missing" ]; then
  as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  $as_root apt-get update -qq
  # shellcheck disable=SC2086
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing fonts-dejavu-core
fi

[ -e "$home/complete" ] && exit 0
mkdir -p "$home"
cd "$home"
echo '{ "private": true }' >package.json

# The packages' install scripts download programs and compile a terminal and Kerberos, which the
# tests do not use. So they are skipped, and the three native modules that are needed get compiled.
npm install --ignore-scripts --no-audit --no-fund "code-server@$version"
editor="$home/node_modules/code-server/lib/vscode"
cd "$editor"
npm install --ignore-scripts --no-audit --no-fund --omit=dev
ln -sfn node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg

export JOBS=max CXXFLAGS=-O0 npm_config_build_from_source=true
for module in "$editor/node_modules/@vscode/spdlog" "$editor/node_modules/native-watchdog"; do
  (cd "$module" && npm exec --no --call "node-gyp rebuild --loglevel=error")
done
(cd "$home/node_modules/argon2" && npm run install)

touch "$home/complete"
