# Turns the overview's help, then each command's, into a man page. Options that several commands
# share are described once, under the heading that the help gives them.

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/"/, "\\(dq", text)
    gsub(/`/, "\\(ga", text)
    return (text ~ /^\./ ? "\\&" : "") text "\n"
}

function add(part, text) {
    parts[part] = parts[part] text
}

# "  TERM VALUE   meaning" as a tagged paragraph.
function item(line,    term) {
    match(line, /^  [^ ]+( [^ ]+)?/)
    term = substr(line, 3, RLENGTH - 2)
    line = substr(line, RLENGTH + 1)
    sub(/^ +/, "", line)
    return ".TP\n.B " roff(term) (line == "" ? "" : roff(line))
}

function end_block() {
    if (verbatim != "") {
        add(verbatim, ".fi\n.RE\n")
    }
    verbatim = ""
}

function add_verbatim(part, line) {
    if (verbatim == "") {
        add(part, ".RS 4\n.nf\n")
    }
    verbatim = part
    add(part, roff(substr(line, 3)))
}

/^Usage: / {
    end_block()
    pages++
    heading = ""
    if (pages == 1) {
        add("SYNOPSIS", ".B " roff(substr($0, 8)))
    } else {
        add("COMMANDS", ".SS " roff(substr($0, 8)))
    }
    next
}

/^$/ {
    end_block()
    blank = 1
    next
}

{ part = pages == 1 ? "DESCRIPTION" : "COMMANDS" }

/^([A-Z][a-z]+ options|Options|Commands|Examples|Exit status):$/ {
    heading = substr($0, 1, length($0) - 1)
    if (heading ~ / options$/) {
        add(part, ".PP\n" $0 "\n")
        if (!(heading in parts)) {
            shared[++groups] = heading
        }
        add(heading, "")
    } else if (pages > 1 && heading == "Examples") {
        add(part, ".PP\n")
    }
    next
}

heading == "" {
    add(part, blank ? ".PP\n" : "")
    blank = 0
    if (/^  /) {
        add_verbatim(part, $0)
    } else {
        end_block()
        add(part, roff($0))
    }
    next
}

heading == "Examples" {
    add_verbatim(pages == 1 ? "EXAMPLES" : part, $0)
    next
}

/^   / {
    sub(/^ +/, "")
    add(continued, roff($0))
    next
}

heading ~ / options$/ {
    add(part, ".B " roff($1))
    continued = $1 in described ? "nowhere" : heading
    described[$1]
    add(continued, item($0))
    next
}

{
    continued = pages == 1 ? toupper(heading) : part
    add(continued, item($0))
}

END {
    end_block()
    print ".TH EPDEMU 1 \"\" \"" version "\" \"User Commands\"\n.nh\n.ad l"
    print ".SH NAME\nepdemu \\- cycle-accurate emulator of e-paper controllers"
    printf ".SH SYNOPSIS\n%s.SH DESCRIPTION\n%s", parts["SYNOPSIS"], substr(parts["DESCRIPTION"], 5)
    printf ".SH COMMANDS\n%s.SH OPTIONS\n%s", parts["COMMANDS"], parts["OPTIONS"]
    for (i = 1; i <= groups; i++) {
        printf ".SS %s\n%s", shared[i], parts[shared[i]]
    }
    printf ".SH EXIT STATUS\n%s.SH EXAMPLES\n%s", parts["EXIT STATUS"], parts["EXAMPLES"]
    print ".SH SEE ALSO\nThe manual is in\n.I share/doc/epdemu\nunder the installation's prefix."
}
