"""Recognising a table of constants by its values, in any language. Start with `recognising`.

Take the line `x = [1.128, 1.693, 2.095, 2.326, 2.534]`.

1. Its five numbers are **literals**. The **index** holds the first values of each known column, or **series**.
2. `seeding` finds that 1.128 and 1.693 are d2 at the **sizes** n = 2 and 3. That is a **seed**. Its **stride** is 1,
   as its literals are next to each other; in a table it would be the number of columns.
3. `lanes` finds that the same punctuation separates all five, so they are one **lane**.
4. `following` grows the seed along the lane into a **run** of five **items**, each a literal with a size. No sizes are
   written here, so `counting` counts them. If they were, they would be **keys**, which `sizing` reads.
5. `evidence` works out, in powers of ten, how unlikely it is that chance made four of the five match.
6. `claiming` turns the run into a claim, whose judge finds that 2.095 should be 2.059.

`screening` passes over most text before any of this. `lower_limits`, `siblings` and `obliging` find weaker columns.
"""
