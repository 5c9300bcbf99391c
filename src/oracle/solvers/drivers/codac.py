import codac

NAMES = "abs sqr sqrt exp sin cos tan asin acos atan sinh cosh tanh sign floor ceil"
REVERSIBLE = {
    **ARITHMETIC,
    **{name: f"codac.{name}({{}})" for name in NAMES.split()},
    **{name: f"codac.{name}({{}}, {{}})" for name in ("min", "max", "atan2")},
    "ln": "codac.log({})",
    "pown": "codac.pow({}, {})",
}
TEMPLATES = {
    **REVERSIBLE,
    **{name: f"codac.{name}({{}})" for name in ("asinh", "acosh", "atanh")},
    # Given an interval, codac.acos and codac.sinh return an expression.
    "acos": "codac.AcosOp.fwd({})",
    "sinh": "codac.SinhOp.fwd({})",
    "real_pow": "codac.pow({}, {})",
    "rootn": "codac.root({}, {})",
}
OPERATORS = {"neg": "Sub", "divide": "Div", "ln": "Log"}
evaluate = forward("codac.Interval({}, {})", TEMPLATES)


def has_zero_exponent(term):
    return term.get("num") == "0" or any(map(has_zero_exponent, term.get("args", [])))


def program(box, result, term):
    lines, _ = evaluate(box, result, term)
    if box[result] == [-math.inf, math.inf]:
        return lines, [result]
    lines[-1] = f"{result} = codac.Interval({', '.join(map(literal, box[result]))})"
    inputs = [name for name in box if name != result]
    listed = ", ".join(inputs)
    if [part.get("var", "").lower() for part in term["args"]] == inputs:
        operator = OPERATORS.get(term["op"], term["op"].capitalize())
        return [*lines, f"codac.{operator}Op.bwd({result}, {listed})"], inputs
    if has_zero_exponent(term):
        raise Unasked("the power in its expressions is the real one, in which 0^0 has no value")
    return [
        *lines,
        f"box = codac.IntervalVector([{listed}])",
        f"vector = codac.VectorVar({len(inputs)})",
        *(f"{name} = vector[{rank}]" for rank, name in enumerate(inputs)),
        f"codac.CtcInverse(codac.AnalyticFunction([vector], {spell(term, REVERSIBLE)}), {result}).contract(box)",
        *(f"{name} = box[{rank}]" for rank, name in enumerate(inputs)),
    ], inputs


serve(
    {"name": "codac", "version": f"Codac {codac.__version__}", "ops": list(TEMPLATES), "contracts": list(REVERSIBLE)},
    "import codac",
    program,
    lambda interval: None if interval.is_empty() else [interval.lb().hex(), interval.ub().hex()],
    # A failed assertion of its own says that it does not take the input.
    (ValueError,),
)
