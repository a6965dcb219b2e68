# Business cycle accounting. See docs/accounting.md.


include: "accounting/names.smk"
include: "accounting/samples.smk"
include: "accounting/estimates.smk"
include: "accounting/exhibits.smk"


if ACCOUNTING_HEADLINE in ACCOUNTING_FITS:

    include: "accounting/recessions.smk"


if not BUNDLED:

    include: "accounting/depression.smk"


if ACCOUNTING_PINNED and ACCOUNTING["countries"]:

    include: "accounting/countries.smk"
