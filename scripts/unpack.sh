# The servers that tests and benchmarks run conflict with each other and with this machine's own, so they are only
# unpacked, into .tools/NAME. That needs root, as running them does. The arguments are NAME and its packages.
unpack_server() (
  folder="$root/.tools/$1"
  shift
  [ ! -d "$folder" ] && [ "$(id -u)" = 0 ] || exit 0
  echo "bad_ips: unpacking $*"
  rm -rf "$folder.part" && mkdir -p "$folder.part" && cd "$folder.part"
  download() { apt-get download -qq -o APT::Sandbox::User=root "$@"; }
  download "$@" 2>/dev/null || { apt-get update -qq && download "$@"; }
  install_packages $(apt-get install --simulate --no-install-recommends "$@" | awk '$1 == "Inst" && $2 ~ /^lib/ { print $2 }')
  for package in *.deb; do dpkg-deb -x "$package" . && rm "$package"; done
  mv "$folder.part" "$folder"
)
