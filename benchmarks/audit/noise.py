"""Files of numbers that hold no table."""

import numpy as np

HEADERS = ("t", "d2", "n", "x", "F", "k", "A2", "c4", "chi2", "df", "z", "q", "D4", "value", "grubbs")


def _scale(draw, size=None):
    """Mostly where the constants lie."""
    return 10 ** draw.uniform(-0.7, 1.2, size)


def normal(draw, shape):
    return draw.normal(_scale(draw) * draw.integers(2), _scale(draw) / 3, shape)


def uniform(draw, shape):
    return draw.uniform(0, _scale(draw), shape)


def skewed(draw, shape):
    return _scale(draw) * (draw.lognormal(0, 0.6, shape) if draw.integers(2) else draw.exponential(1, shape))


def sorted_rows(draw, shape):
    rows = np.sort((normal, uniform, skewed)[draw.integers(3)](draw, shape), axis=1)
    return rows if draw.integers(2) else rows[:, ::-1]


def walks(draw, shape):
    steps = draw.normal(draw.normal(0, 0.5) * draw.integers(2), 1, shape) * 10 ** draw.uniform(-2.5, -0.5)
    axis = draw.integers(2)
    return np.cumsum(steps, axis=axis) + _scale(draw, (shape[0], 1) if axis else shape[1])


def curves(draw, shape):
    """Along the rows, or down the columns in pieces: powers, logarithms, decays, sigmoids, waves and lines."""
    down = draw.integers(2)
    length = int(min(shape[0], draw.integers(8, 200))) if down else shape[1]
    count = -(-shape[0] // length) * shape[1] if down else shape[0]
    x = np.arange(length) + draw.integers(1, 4, (count, 1))
    a, b, c = (
        _scale(draw, (count, 1)),
        _scale(draw, (count, 1)) * draw.integers(2, size=(count, 1)),
        draw.random((count, 1)),
    )
    kinds = [
        b + a * x ** (-2 * c), b + a * x**c, b + a * np.log(x), b + a / x, b + a * np.exp(-c * x),
        a * (1 - np.exp(-c * x)), 1 / (1 + np.exp(-c * (x - 1) / 3)), b + a * np.sin(c * x / 3), b + a * x / 20,
        a * np.sqrt(2 * np.log(x + c)),
    ]  # fmt: skip
    values = np.choose(draw.integers(len(kinds), size=(count, 1)), kinds)
    return values.reshape(shape[1], -1).T[: shape[0]] if down else values


def after_zeros(draw, shape):
    """Curves that are zero at first, as a lower limit is."""
    values = curves(draw, shape) / 10 ** draw.integers(3)
    if draw.integers(2):
        return np.maximum(values - values[min(draw.integers(3, 7), len(values) - 1)], 0)
    return np.maximum(values - values[:, [min(draw.integers(3, 7), shape[1] - 1)]], 0)


KINDS = (normal, uniform, skewed, sorted_rows, walks, curves, after_zeros)


def noise(seed, size):
    """The name and the text of a file of about `size` bytes."""
    draw = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    # Few decimals are the hard case, so half of the files have one to four.
    places, width = draw.integers(1, 5 if draw.integers(2) else 18), int(draw.choice([1, 2, 3, 5, 8, 10, 20, 40]))
    values = kind(draw, (max(8, size // (width * (places + 3))), width))
    is_code, first = draw.random() < 0.25, draw.choice([-1, -1, 0, 1, 2])
    form = (", " if is_code else ",").join([f"%.{places}f"] * width)
    lines = [form % tuple(row) for row in values.tolist()]
    if first >= 0:
        lines = [f"{k},{line}" for k, line in enumerate(lines, first)]
    names = [*(["n"] if first >= 0 else []), *draw.choice(HEADERS, width)]
    if is_code:
        return f"{kind.__name__}-{seed}.py", f"{names[-1]} = [\n" + "".join(
            f"    [{line}],\n" for line in lines
        ) + "]\n"
    return f"{kind.__name__}-{seed}.csv", "\n".join([",".join(names)] * draw.integers(2) + lines) + "\n"
