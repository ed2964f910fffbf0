# shellcheck shell=bash
# every_command TREE: runs each command of that tree's program, on files with awkward names.
every_command() {
    local tree=$1 name="l'été \"d\" \$x #1 50%;*" picture command
    local ran=()
    mkdir "$name"
    cd "$name" || exit
    cp "$SOURCE_DIR/traces/samples/demo.epd" "$name.epd"
    cp "$SOURCE_DIR/tests/install/outside/scripts/power.epd" "power $name.epd"
    cp "$SOURCE_DIR/frontends/linux/example/hello.py" "$name.py"
    cp -r "$SOURCE_DIR/frontends/arduino/example/Rings" .
    cp "$tree/share/epdemu/panels/ed029tc1.json" "$name.json"
    avr-gcc -mmcu=atmega328p -Os "$SOURCE_DIR/frontends/avr/example/checks.c" -o "$name.elf"

    epdemu() {
        ran+=("$1")
        "$tree/bin/epdemu" "$@" >>output || fail "epdemu $*"
    }
    epdemu panels
    epdemu explain bus-mode
    epdemu replay "$name.epd" --png "replay $name.png" --report "$name report" --state "$name state"
    epdemu replay "power $name.epd" --panel "$name.json" --record "$name.vcd" --gif "$name.gif"
    epdemu decode "$name.vcd" --words
    epdemu lut "$name.epd" --svg "$name.svg"
    epdemu test "power $name.epd" --junit "$name.xml"
    epdemu serve --png "serve $name.png" <"$name.epd"
    epdemu run --panel ed029tc1 --png "run $name.png" -- /usr/bin/python3 "$name.py"
    epdemu sketch "$PWD/Rings" --panel ed029tc1 --until 30s --png "sketch $name.png"
    epdemu avr "$name.elf" --panel ed029tc1 --until 30s --png "avr $name.png"

    for command in $(commands_in_help); do
        [[ " ${ran[*]} " == *" $command "* ]] || fail "this test does not run '$command'"
    done
    "$tree/bin/epdemu" replay "power $name.epd" --png blank.png 2>/dev/null
    for picture in {replay,serve,run,sketch,avr}" $name.png"; do
        [[ -s $picture ]] || fail "there is no $picture"
        cmp -s "$picture" blank.png && fail "nothing is drawn in $picture"
    done

    # With no display the window cannot open, but it has to be found to say so.
    "$tree/bin/epdemu" replay "$name.epd" --window 2>window && fail "a window with no display"
    grep -q -- --png window || fail "$(cat window)"
    cd ..
}
