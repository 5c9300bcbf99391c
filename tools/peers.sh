# Sourced: installs the peer solvers that the ignored tests run, and puts the Python ones on the path.

source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

need swipl:swi-prolog-nox gprolog:gprolog z3:z3 cvc5:cvc5 fzn-gecode:flatzinc minizinc:minizinc \
    parallel:parallel tmux:tmux python3:python3 /usr/share/doc/gprolog-doc/examples:gprolog-doc

# The tests expect the faults of these very versions.
python_peers=(ortools==9.15.6755 pumpkin-solver==0.5.0 mpmath==1.4.1 python-flint==0.9.0)
codac=codac==2.1.2
peers=${XDG_CACHE_HOME:-$HOME/.cache}/pi4/peers

if [ "$(cat "$peers/installed" 2>/dev/null)" != "${python_peers[*]} $codac" ]; then
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    echo "pi4: installing ${python_peers[*]} $codac in $peers" >&2
    python3 -m venv --clear "$peers"
    "$peers/bin/pip" install --quiet "${python_peers[@]}"
    # Codac's dependencies only draw pictures.
    "$peers/bin/pip" install --quiet --no-deps "$codac"
    echo "${python_peers[*]} $codac" > "$peers/installed"
fi
PATH=$peers/bin:$PATH
