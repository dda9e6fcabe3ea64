import random

from tests.corners.boxes import commands
from tests.corners.comparing import compared


def test_a_seeded_slice_of_the_corners_holds_on_finer_grids():
    count, refused, faults = compared(random.Random(1).sample(list(commands()), 120), workers=1)
    assert faults == [] and count > 120 and len(refused) < 40
