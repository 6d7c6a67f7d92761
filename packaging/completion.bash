# shellcheck shell=bash
# Completion for manuzio. It asks the program, since the enabled bundles decide what its commands and options are.

_manuzio() {
  local program=$1 word=$2 previous=$3 commands command='' candidates typed
  local prefix
  prefix="$(dirname "$(realpath "$(command -v "$program")")")/.."
  commands=$("$program" --help 2>/dev/null | awk '/^(Subcommands|SUBCOMMANDS)/ { on = 1; next } on && /^  [a-z]/ { print $1 }')
  for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -z $command && $'\n'$commands$'\n' == *$'\n'"$typed"$'\n'* ]] && command=$typed
  done

  # The two words after `compare` are variants.
  [[ $command == compare && $word != -* && $previous != -* && " ${COMP_WORDS[*]:COMP_CWORD-2:2} " == *" compare "* ]] &&
    previous=--config

  case $previous in
  --enable | --disable) candidates=$(ls "$prefix/lib/manuzio/bundles") ;;
  --config) candidates=$(basename -s .yaml "$prefix"/share/manuzio/config/*.yaml) ;;
  --format) candidates='text json csv xml' ;;
  *)
    if [[ $word == -* ]]; then
      candidates=$({ "$program" --help && "$program" ${command:+"$command"} --help; } | grep -oE -- '--[a-z-]+' | sort -u)
    elif [[ -z $command && $previous != --* ]]; then
      candidates=$commands
    fi
    ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$word")
}

complete -o default -F _manuzio manuzio
