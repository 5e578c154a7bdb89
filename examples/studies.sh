#!/usr/bin/env bash
# Builds the paper's studies and runs the one that the arguments name. Try --help.
SIMPLEHERM_PROGRAM=studies exec "$(dirname "$0")/run.sh" "$@"
