# Sourced by the other scripts. `use_venv NAME [pip's flags]` builds .venv when it is missing,
# installs requirements/NAME.txt when that file has changed, and puts the environment on PATH.

find_python() {
  local candidate
  for candidate in ${PYTHON:-} python3 python python3.13 python3.12 python3.11; do
    if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$candidate"
      return
    fi
  done
  echo "Windwell needs Python 3.11 or newer. Install it, or name it in PYTHON." >&2
  return 1
}

use_venv() {
  local wanted="requirements/$1.txt" installed=".venv/installed-$1.txt" python
  if [ ! -x .venv/bin/pip ]; then
    python=$(find_python)
    "$python" -m venv .venv
  fi
  if ! cmp -s "$wanted" "$installed"; then
    echo "Installing $wanted into .venv ..." >&2
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --requirement "$wanted" "${@:2}"
    cp "$wanted" "$installed"
  fi
  export PATH="$PWD/.venv/bin:$PATH"
}
