#!/bin/sh
# Prints the number of lines in each module.
cd "$(dirname "$0")/.." || exit 1
find src -name '*.pbs' -exec wc -l {} +
