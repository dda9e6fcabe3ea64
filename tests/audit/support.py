import numpy as np

from spcfactors.audit.auditing import Standard, audit_text
from spcfactors.audit.fixing.replacing import fix_text


@np.errstate(all="ignore")
def audited(text, name=""):
    return audit_text(text, name, Standard())


def found(text, name=""):
    return [(wrong.name, float(wrong.size), wrong.correct) for wrong in audited(text, name).findings]


@np.errstate(all="ignore")
def fixed_text(text, name=""):
    return fix_text(text, name, audited(text, name), Standard()).text
