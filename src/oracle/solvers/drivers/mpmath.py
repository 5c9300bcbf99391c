import mpmath
from mpmath import iv, libmp

TEMPLATES = {
    **ARITHMETIC,
    **{name: f"iv.{name}({{}})" for name in "sqrt exp exp2 expm1 ln log2 log10 log1p sin cos tan".split()},
    "abs": "abs({})",
    "atan2": "iv.atan2({}, {})",
    "pown": "({} ** {})",
    "real_pow": "({} ** {})",
}
SPECIAL = {libmp.finf: "inf", libmp.fninf: "-inf", libmp.fnan: "nan"}


def ends(interval):
    if not isinstance(interval, iv.mpf):
        raise libmp.ComplexResult

    def end(value, is_upper):
        is_negative, mantissa, exponent = value[:3]
        return SPECIAL.get(value) or dyadic(int(-mantissa if is_negative else mantissa), exponent, is_upper)

    return [end(value, is_upper) for value, is_upper in zip(interval._mpi_, (False, True))]


serve(
    {"name": "mpmath", "version": f"mpmath {mpmath.__version__}", "ops": list(TEMPLATES)},
    "from mpmath import iv",
    forward("iv.mpf([{}, {}])", TEMPLATES),
    ends,
    (ValueError, TypeError, ArithmeticError, NotImplementedError, MemoryError),
)
