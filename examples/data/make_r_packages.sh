#!/usr/bin/env bash
# Prints r-packages.csv: which of Debian's r-cran-* packages depends on which, from the package index.
set -euo pipefail
echo "source,target"
apt-cache dumpavail | awk '
    /^Package: / { package = $2 }
    /^Depends: / && package ~ /^r-cran-/ {
        for (i = 2; i <= NF; ++i) {
            sub(/,$/, "", $i)
            if ($i ~ /^r-cran-/) print substr(package, 8) "," substr($i, 8)
        }
    }' | LC_ALL=C sort -u
