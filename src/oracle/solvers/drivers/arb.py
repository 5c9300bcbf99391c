import flint

METHODS = "sqrt exp expm1 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceil"
TEMPLATES = {
    **ARITHMETIC,
    **{name: f"{{}}.{name}()" for name in METHODS.split()},
    "abs": "abs({})",
    "sign": "{}.sgn()",
    "ln": "{}.log()",
    "log2": "{}.log_base(2)",
    "log10": "{}.log_base(10)",
    "cbrt": "{}.root(3)",
    "min": "{}.min({})",
    "max": "{}.max({})",
    "atan2": "arb.atan2({}, {})",
    "pown": "({} ** {})",
    "real_pow": "({} ** {})",
}


def ends(ball):
    # A ball that is not a number stands for anything at all.
    if not ball.is_finite():
        return ["-inf", "inf"]
    return [dyadic(*map(int, ball.lower().man_exp()), False), dyadic(*map(int, ball.upper().man_exp()), True)]


serve(
    {"name": "arb", "version": f"python-flint {flint.__version__}", "ops": list(TEMPLATES)},
    "from flint import arb",
    forward("arb({}).union(arb({}))", TEMPLATES),
    ends,
    (),
)
