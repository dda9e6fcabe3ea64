import numpy as np

from spcfactors.audit.auditing import Standard, audit_text
from spcfactors.audit.mending.replacing import mend


@np.errstate(all="ignore")
def audited(text, name=""):
    return audit_text(text, name, Standard())


def found(text, name=""):
    return [(wrong.name, float(wrong.size), wrong.correct) for wrong in audited(text, name).findings]


@np.errstate(all="ignore")
def mended(text, name=""):
    return mend(text, name, audited(text, name), Standard()).text
