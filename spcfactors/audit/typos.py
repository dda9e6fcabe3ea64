"""Telling a typing error from some other wrong number."""


def is_typo(printed: str, correct: str) -> bool:
    """Whether one number is the other with a digit wrong, left out or doubled, or with two neighbours swapped."""
    printed, correct = printed.removeprefix("0"), correct.removeprefix("0")
    if len(printed) == len(correct):
        wrong = [k for k, (a, b) in enumerate(zip(printed, correct, strict=True)) if a != b]
        if len(wrong) == 2 and wrong[1] == wrong[0] + 1:
            return (printed[wrong[0]], printed[wrong[1]]) == (correct[wrong[1]], correct[wrong[0]])
        return len(wrong) == 1
    short, long = sorted((printed, correct), key=len)
    # Two or three digits are a part of too many numbers.
    return len(short) > 3 and any(long[:k] + long[k + 1 :] == short for k in range(len(long)))
