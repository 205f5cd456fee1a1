# Comes before a page's examples. Their script has the page's line numbers, so $LINENO is a line of the page.
set -eET -o pipefail
shopt -s inherit_errexit

declare -A manual_jobs=()
manual_last_job=
export MANUAL_LINE=0

# Runs before each command, and so just after a job has been started.
manual_step() {
  [[ ${BASH_SOURCE[1]} == "$0" ]] || return 0
  if [[ $! != "$manual_last_job" ]]; then
    manual_last_job=$!
    manual_jobs[$!]=$MANUAL_LINE
  fi
  MANUAL_LINE=$1
  echo "$1" > "$MANUAL_RECORDS/line"
}

manual_fail() {
  echo "$1 failed $2" >> "$MANUAL_RECORDS/notes"
}

# Bash's own wait, given no job, forgets how they all ended. A job that the page has killed is no failure.
wait() {
  [[ $# == 0 ]] || { builtin wait "$@"; return; }
  local job status
  for job in "${!manual_jobs[@]}"; do
    status=0
    builtin wait "$job" 2> /dev/null || status=$?
    [[ $status == 0 || $status == 143 ]] || manual_fail "${manual_jobs[$job]}" "A background job ended with $status."
  done
  manual_jobs=()
}

trap 'manual_fail "$MANUAL_LINE" "A command ended with $?."' ERR
trap 'manual_step "$LINENO"' DEBUG
