# The adapter protocol for an interval library in Python. A case is turned into a few lines of
# Python and then run, so a finding shows the very lines that went wrong.
import json, math, os, sys
from fractions import Fraction

# A file in the current folder must not pass for the library, nor its chatter for a reply.
sys.path = [path for path in sys.path if path]
replies = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)


class Unasked(Exception):
    """The library's nearest operation means something else than the case."""


def literal(x):
    # Some libraries change the rounding mode, under which Python may misread a long decimal.
    if math.isinf(x):
        return f"float('{x}')"
    is_short = abs(x) < 2**30 and (x * 64).is_integer()
    return repr(x) if is_short else f"float.fromhex('{x.hex()}')"


def dyadic(mantissa, exponent, is_upper):
    """mantissa * 2**exponent as a bound. One that is out of all range moves outward."""
    size = exponent + mantissa.bit_length()
    sign = "-" if mantissa < 0 else ""
    is_growing = is_upper == (mantissa > 0)
    if mantissa and size > 3000:
        return sign + ("inf" if is_growing else "0x1p2999")
    if mantissa and size < -3000:
        return sign + "0x1p-3000" if is_growing else "0"
    return f"{sign}{abs(mantissa):#x}p{exponent}"


def spell(term, templates):
    if "var" in term:
        return term["var"].lower()
    if "num" in term:
        return str(int(Fraction(term["num"])))
    parts = [spell(part, templates) for part in term["args"]]
    return templates[term["op"]].format(*parts)


def serve(profile, imports, program, ends, refusals):
    """`program` gives the lines for a case and the variables that they narrow. `ends` gives the
    bounds of an interval as text, or None if it is empty."""
    scope = {}
    exec(imports, scope)

    def answer(request):
        if "protocol" in request:
            return {**profile, "sorts": ["real"], "intervals": True}
        is_shown = "show" in request
        request = request.get("show", request)
        box = {it["name"].lower(): list(map(float.fromhex, it["bounds"])) for it in request["variables"]}
        result, term = request["constraints"][0]["args"]
        try:
            lines, narrowed = program(box, result["var"].lower(), term)
        except Unasked as why:
            return {"result": "limit", "message": str(why)}
        if is_shown:
            return "\n".join([imports, *lines, f"print({', '.join(narrowed)})"])
        try:
            exec("\n".join(lines), scope)
            box = {name.upper(): ends(scope[name]) for name in narrowed}
        except refusals as error:
            return {"result": "limit", "message": f"it refuses the input with {type(error).__name__}"}
        except Exception as error:
            return {"result": "error", "message": f"{type(error).__name__}: {error}"}
        return {"result": "answers", "answers": [] if None in box.values() else [box], "exhaustive": True}

    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), file=replies, flush=True)


def forward(interval, templates):
    """The `program` of a library that only evaluates. `interval` spells one from its two ends."""

    def program(box, result, term):
        inputs = [name for name in box if name != result]
        lines = [f"{name} = {interval.format(*map(literal, box[name]))}" for name in inputs]
        return [*lines, f"{result} = {spell(term, templates)}"], [result]

    return program


ARITHMETIC = {"neg": "(-{})", "add": "({} + {})", "sub": "({} - {})", "mul": "({} * {})", "divide": "({} / {})"}
