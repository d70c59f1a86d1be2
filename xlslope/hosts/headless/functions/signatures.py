"""The arguments of the functions that IronCalc calculates, written as `built_in` takes them.

Two more letters mark dates, which IronCalc counts only from 1900: `d` for one, `D` for a range of them.
"""

# A number after a space tells how many of the last arguments repeat.
_NAMES_BY_SIGNATURE = {
    "e|v": "VALUETOTEXT",
    "n": "FISHER FISHERINV GAMMA GAMMALN GAMMALN.PRECISE PHI",
    "nn": "CHISQ.DIST.RT CHIDIST",
    "nnn": "STANDARDIZE BINOM.INV CRITBINOM NEGBINOMDIST",
    "nnnn": "HYPGEOMDIST",
    "nnnnv": "HYPGEOM.DIST",
    "nnnv": "GAMMA.DIST GAMMADIST WEIBULL WEIBULL.DIST NEGBINOM.DIST",
    "nnnv|nn": "BETA.DIST",
    "nnn|n": "BINOM.DIST.RANGE",
    "nnn|nn": "BETADIST",
    "nnv": "CHISQ.DIST EXPON.DIST EXPONDIST POISSON POISSON.DIST",
    "v": "ACOTH COTH CSCH SECH SQRTPI FACT FACTDOUBLE ARABIC MUNIT LENB UNICHAR UNICODE ASC BIN2DEC HEX2DEC"
    " OCT2DEC IMABS IMAGINARY IMARGUMENT IMCONJUGATE IMCOS IMCOSH IMCOT IMCSC IMCSCH IMEXP IMLN IMLOG10"
    " IMLOG2 IMREAL IMSEC IMSECH IMSIN IMSINH IMSQRT IMTAN",
    "va": "FVSCHEDULE",
    "va|avve": "TEXTSPLIT",
    "vv": "COMBIN COMBINA PERMUT PERMUTATIONA DECIMAL BESSELI BESSELJ BESSELK BESSELY BITAND BITOR BITXOR"
    " BITLSHIFT BITRSHIFT IMDIV IMPOWER IMSUB DOLLARDE DOLLARFR EFFECT NOMINAL",
    "vvv": "MIDB PDURATION RRI SLN",
    "vvva": "SERIESSUM",
    "vvvv": "REPLACEB ISPMT SYD",
    "vvvvvv": "CUMIPMT CUMPRINC",
    "vvvvv|vv": "VDB",
    "vvvv|v": "DB DDB",
    "vvvv|vv": "IPMT PPMT",
    "vvv|vv": "FV PV PMT NPER REGEXREPLACE",
    "vvv|vvv": "RATE",
    "vv|v": "BASE FINDB SEARCHB COMPLEX REGEXTEST",
    "vv|vv": "REGEXEXTRACT",
    "vv|vvv": "ADDRESS",
    "vv|vvve": "TEXTAFTER TEXTBEFORE",
    "v|v": "ROMAN LEFTB RIGHTB DOLLAR HYPERLINK DELTA GESTEP BIN2HEX BIN2OCT DEC2BIN DEC2HEX DEC2OCT"
    " HEX2BIN HEX2OCT OCT2BIN OCT2HEX",
    "v|vv": "NUMBERVALUE",
    "aa": "PERCENTOF CHISQ.TEST CHITEST F.TEST FTEST",
    "aann": "T.TEST TTEST",
    "aan|n": "PROB",
    "avv": "MIRR",
    "a|v": "ARRAYTOTEXT IRR",
    "a|vv": "TRIMRANGE",
    "rn": "TRIMMEAN",
    "rvr": "DAVERAGE DCOUNT DCOUNTA DGET DMAX DMIN DPRODUCT DSTDEV DSTDEVP DSUM DVAR DVARP",
    "r|r 1": "GCD LCM MULTINOMIAL IMSUM IMPRODUCT",
    "d": "ISOWEEKNUM",
    "ddddvvvv|v": "ODDFPRICE ODDFYIELD",
    "dddvvvv|v": "ODDLPRICE ODDLYIELD",
    "dddvvv|vv": "ACCRINT",
    "dddvv|v": "PRICEMAT YIELDMAT",
    "ddv": "DATEDIF TBILLEQ TBILLPRICE TBILLYIELD",
    "ddvvvv|v": "PRICE YIELD",
    "ddvvv|v": "DURATION MDURATION",
    "ddvv|v": "ACCRINTM DISC INTRATE PRICEDISC RECEIVED YIELDDISC",
    "ddv|v": "COUPDAYBS COUPDAYS COUPDAYSNC COUPNCD COUPNUM COUPPCD",
    "dd|D": "NETWORKDAYS",
    "dd|v": "DAYS360 YEARFRAC",
    "dd|vD": "NETWORKDAYS.INTL",
    "dv|D": "WORKDAY",
    "dv|vD": "WORKDAY.INTL",
    "d|v": "WEEKNUM",
    "vaD": "XNPV",
    "vddvvv|v": "AMORDEGRC AMORLINC",
    "aD|v": "XIRR",
}
SIGNATURES = {name: signature for signature, names in _NAMES_BY_SIGNATURE.items() for name in names.split()}
GIVE_A_DATE = frozenset(("WORKDAY", "WORKDAY.INTL", "COUPNCD", "COUPPCD"))
# The arguments that IronCalc counts up to one by one, in a loop that even Ctrl+C cannot stop.
COUNTS = {
    **dict.fromkeys(("FACT", "FACTDOUBLE", "MULTINOMIAL", "PERMUT", "COMBINA"), slice(None)),
    **dict.fromkeys(("COMBIN", "BESSELI", "BESSELJ", "BESSELK", "BESSELY"), slice(1, 2)),
    **dict.fromkeys(("BASE", "DB", "VDB"), slice(2, 5)),
    **dict.fromkeys(("CUMIPMT", "CUMPRINC"), slice(3, 5)),
}
