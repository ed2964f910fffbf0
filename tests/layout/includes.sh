#!/usr/bin/env bash
# usage: includes.sh CHECKOUT
# Fails if a folder includes a header that the architecture does not let it use.
set -euo pipefail
cd "$1"

find core panels emu traces frontends tests -type f -regex '.*\.\(c\|h\|cpp\|hpp\|inc\|ino\)' |
    awk '
BEGIN {
    may_use["core"] = "^core/"
    may_use["panels"] = "^(core|panels)/"
    may_use["emu"] = "^(core|panels|emu)/"
    may_use["traces"] = "^(emu/include|traces)/"
    may_use["frontends"] = "^(emu/include|traces|frontends)/"

    # Headers from outside the project. The library reads no clock and knows no operating system.
    libc = "assert|ctype|errno|float|inttypes|limits|math|std[a-z]*|string|strings|threads"
    from_outside["core"] = "^(" libc ")[.]h$"
    from_outside["panels"] = "^(" libc "|(cjson/)?cJSON|[a-z0-9]*intrin|arm_neon)[.]h$"
    from_outside["emu"] = from_outside["panels"]
}

{ files[$0] }

function ends_with(text, end) {
    return substr(text, length(text) - length(end) + 1) == end
}

function exists(path,    line, found) {
    found = (getline line < path) >= 0
    close(path)
    return found
}

function complaint(folder, header, angled,    path, forbidden) {
    sub(/^([.][.]?\/)+/, "", header)
    for (path in files) {
        if (ends_with("/" path, "/" header)) {
            if (path ~ may_use[folder]) {
                return ""
            }
            forbidden = path
        }
    }
    if (forbidden != "" && !(angled && exists("/usr/include/" header))) {
        return forbidden
    }
    return angled && folder in from_outside && header !~ from_outside[folder] ? header : ""
}

END {
    for (file in files) {
        folder = substr(file, 1, index(file, "/") - 1)
        for (number = 1; folder in may_use && (getline line < file) > 0; number++) {
            if (line ~ /^[ \t]*#[ \t]*include[ \t]*["<]/) {
                split(line, parts, /["<>]/)
                used = complaint(folder, parts[2], line ~ /include[ \t]*</)
                if (used != "") {
                    print file ":" number ": " folder "/ may not use " used
                    failed = 1
                }
            }
        }
        close(file)
    }
    exit failed
}'
