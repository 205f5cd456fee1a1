# Completion of gattway for bash. The command itself knows the candidates, and asks the gateway for its devices.
# shellcheck shell=bash

_gattway() {
  local line=${COMP_LINE:0:COMP_POINT} candidate
  # Bash replaces only what follows the last colon or equals sign, which is $2.
  local word=${line##*[[:space:]]}
  local kept=${word%"$2"}
  kept=${kept#[\"\']}
  COMPREPLY=()
  while IFS= read -r candidate; do
    if [[ $candidate = '<files>' ]]; then
      compopt -o filenames 2> /dev/null
      mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
    else
      COMPREPLY+=("${candidate:${#kept}}")
    fi
  done < <(gattway complete -- "$line" 2> /dev/null)
}

complete -F _gattway gattway
