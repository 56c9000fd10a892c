"""A checker of the AGS4 rules, by their numbers. It shares nothing with oedo's reader or writer."""

import datetime
import re
from decimal import Decimal

SAMPLE = "LOCA_ID SAMP_TOP SAMP_REF SAMP_TYPE SAMP_ID"
SPECIMEN = SAMPLE + " SPEC_REF SPEC_DPTH"
# From the standard dictionary: a group's keys, its other headings in order (* if required), and its parent.
STANDARD = {
    "PROJ": ("*PROJ_ID", "PROJ_NAME PROJ_LOC PROJ_CLNT PROJ_CONT PROJ_ENG PROJ_MEMO FILE_FSET", None),
    "TRAN": ("*TRAN_ISNO", "*TRAN_DATE *TRAN_PROD *TRAN_STAT TRAN_DESC *TRAN_AGS *TRAN_RECV TRAN_DLIM TRAN_RCON", None),
    "ABBR": ("*ABBR_HDNG *ABBR_CODE", "*ABBR_DESC ABBR_LIST ABBR_REM FILE_FSET", None),
    "DICT": ("*DICT_TYPE *DICT_GRP DICT_HDNG", "DICT_STAT DICT_DTYP *DICT_DESC DICT_UNIT DICT_EXMP DICT_PGRP", None),
    "TYPE": ("*TYPE_TYPE", "*TYPE_DESC FILE_FSET", None),
    "UNIT": ("*UNIT_UNIT", "*UNIT_DESC UNIT_REM FILE_FSET", None),
    "LOCA": ("LOCA_ID", "", None),
    "SAMP": (SAMPLE, "", "LOCA"),
    "CONG": (
        SPECIMEN,
        "SPEC_DESC SPEC_PREP CONG_TYPE CONG_COND CONG_SDIA CONG_HIGT CONG_MCI CONG_MCF CONG_BDEN CONG_DDEN CONG_PDEN "
        "CONG_SATR CONG_SPRS CONG_SATH CONG_IVR CONG_REM CONG_METH CONG_LAB CONG_CRED TEST_STAT FILE_FSET",
        "SAMP",
    ),
    "CONS": (
        SPECIMEN + " CONS_INCN",
        "CONS_IVR CONS_INCF CONS_INCE CONS_INMV CONS_INSC CONS_CVRT CONS_CVLG CONS_TEMP CONS_REM FILE_FSET",
        "CONG",
    ),
}
FIELD = r'"((?:[^"\r\n]|"")*)"'


def names(text):
    return text.replace("*", "").split()


def parse(content):
    assert content.isascii(), "rule 1"
    text = content.decode()
    assert text.endswith("\r\n"), "rule 2a"
    groups = {}
    for block in text[:-2].split("\r\n\r\n"):
        lines = block.split("\r\n")
        assert all(re.fullmatch(f"{FIELD}(,{FIELD})*", line) for line in lines), "rules 2a, 5 and 6"
        rows = [[field.replace('""', '"') for field in re.findall(FIELD, line)] for line in lines]
        assert not any(field.isspace() for row in rows for field in row), "rule 5"
        descriptors = ["GROUP", "HEADING", "UNIT", "TYPE"] + ["DATA"] * max(1, len(rows) - 4)
        assert [row[0] for row in rows] == descriptors, "rules 2, 2b and 3"
        assert len(rows[0]) == 2 and len({len(row) for row in rows[1:]}) == 1, "rule 4"
        name, headings = rows[0][1], rows[1][1:]
        assert re.fullmatch("[A-Z]{4}", name) and name not in groups, "rule 19"
        assert len(set(headings)) == len(headings), "rule 7"
        assert all(re.fullmatch("[A-Z]{4}_[A-Z0-9]{1,4}", heading) for heading in headings), "rules 19a and 19b"
        units, types, *data = (dict(zip(headings, row[1:])) for row in rows[2:])
        groups[name] = {"units": units, "types": types, "data": data}
    return groups


def fits(value, kind, unit):
    if kind.endswith("DP"):
        return re.fullmatch(r"-?\d+" + (rf"\.\d{{{kind[:-2]}}}" if kind != "0DP" else ""), value)
    if kind.endswith("SF"):
        return float(value) == 0 or value == format(Decimal(f"{float(value):.{int(kind[:-2]) - 1}e}"), "f")
    if kind == "DT":
        return unit == "yyyy-mm-dd" and datetime.date.fromisoformat(value).isoformat() == value
    return kind in ("X", "ID", "PA", "PT", "PU")


def check(content):
    """Raises AssertionError with the number of a broken rule. Returns the data rows of each group."""
    groups = parse(content)
    data = {name: group["data"] for name, group in groups.items()}
    assert len(data.get("PROJ", [])) == 1, "rule 13"
    assert len(data.get("TRAN", [])) == 1, "rule 14"
    units = {row["UNIT_UNIT"] for row in data.get("UNIT", [])} | {""}
    types = {row["TYPE_TYPE"] for row in data.get("TYPE", [])}
    codes = {(row["ABBR_HDNG"], row["ABBR_CODE"]) for row in data.get("ABBR", [])}
    for name, group in groups.items():
        keys, others, parent = STANDARD[name]
        own = [row["DICT_HDNG"] for row in data.get("DICT", []) if row["DICT_GRP"] == name]
        order = names(keys) + names(others) + own
        assert all(heading.startswith(name + "_") for heading in own), "rule 19b"
        assert set(group["types"]) <= set(order), "rules 9 and 18"
        assert list(group["types"]) == [heading for heading in order if heading in group["types"]], "rules 7 and 18a"
        assert set(names(keys)) <= set(group["types"]), "rule 10a"
        assert len({tuple(row[key] for key in names(keys)) for row in data[name]}) == len(data[name]), "rule 10a"
        assert set(group["units"].values()) <= units, "rule 15"
        assert set(group["types"].values()) <= types, "rule 17"
        for row in data[name]:
            assert all(row.get(word[1:]) for word in f"{keys} {others}".split() if word[0] == "*"), "rule 10b"
            if parent:
                link = names(STANDARD[parent][0])
                assert any(all(row[key] == other[key] for key in link) for other in data.get(parent, [])), "rule 10c"
            for heading, value in row.items():
                kind = group["types"][heading]
                if not value:
                    continue
                assert fits(value, kind, group["units"][heading]), f"rule 8: {heading} {value}"
                if kind == "ID" and heading.startswith(name):
                    assert [other[heading] for other in data[name]].count(value) == 1, "rule 8"
                parts = value.split(data["TRAN"][0]["TRAN_RCON"])
                assert kind != "PA" or all((heading, code) in codes for code in parts), "rules 16 and 16a"
                assert kind != "PU" or value in units, "rule 15"
                assert kind != "PT" or value in types, "rule 17"
    return data
