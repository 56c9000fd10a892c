"""The science returns codes and facts, and report/messages has the words for each."""

import re
from collections import Counter

from conftest import SOURCE

LITERAL = r'"(?:[^"\\]|\\.)*"'
SCIENCE = ("models", "solver", "lab", "studies")


def sources(*folders):
    return {path: re.sub(r"^\s*//.*", "", path.read_text(), flags=re.M)
            for folder in folders for path in (SOURCE / folder).rglob("*.?pp")}


def messages():
    """Each code, with its text and its remedy run together."""
    tables = "".join(text for path, text in sources("report/messages").items() if path.stem != "messages")
    return re.findall(rf'\{{"([a-z0-9-]+)",((?:[\s,]*(?:{LITERAL}|R"m?\(.*?\)m?"|[a-z_]+))+)\}}', tables)


def makers():
    found = sources(*SCIENCE, "formats", "report", "commands")
    return {path: text for path, text in found.items() if path.parent.name != "messages"}


def calls(text):
    """The arguments of each call that makes a note."""
    for start in re.finditer(r"Note::(?:info|warning|error)\(", text):
        depth = 1
        for token in re.compile(rf"{LITERAL}|[()]").finditer(text, start.end()):
            depth += {"(": 1, ")": -1}.get(token[0], 0)
            if depth == 0:
                yield text[start.end():token.start()]
                break


def test_each_code_has_one_message_and_is_used():
    counts = Counter(code for code, _ in messages())
    assert len(counts) > 200 and [code for code, count in counts.items() if count > 1] == []
    everything = "".join(makers().values())
    assert [code for code in counts if f'"{code}"' not in everything] == []
    made = {code for arguments in calls(everything)
            for code in re.findall(r'(?:^|[?:])\s*"(.*?)"', arguments.partition("{")[0])}
    assert len(made) > 150 and made - set(counts) == set()


def test_each_message_is_given_the_facts_that_it_quotes():
    # The reader of a case adds its `settings` to each note.
    quoted = {code: set(re.findall(r"\{(\w+)", words.replace("{{", ""))) - {"cause", "remedy", "settings"}
              for code, words in messages()}
    checked = 0
    for path, text in makers().items():
        # A fact that is not written in the call itself is a variable of the same file.
        variables = dict(re.findall(r'\bFacts? (\w+)( ?=? ?\{.*?);', text, re.S))
        for code in (code for code in quoted if f'"{code}"' in text):
            own = [arguments for arguments in calls(text) if f'"{code}"' in arguments.partition("{")[0]]
            # A code may be handed to a function elsewhere, which gives the facts.
            for arguments in own or ["".join(makers().values())]:
                given = arguments + "".join(variables.get(name, "") for name in re.findall(r"\w+", arguments))
                if not re.search(r'\{(\{"|\s*\w+[,}])', arguments) and "," in arguments:
                    given = text
                assert quoted[code] <= set(re.findall(r'"(\w+)"', given)), (path.name, code)
                checked += 1
    assert checked >= len(quoted)


def test_the_science_names_no_option():
    assert [path.name for path, text in sources(*SCIENCE).items() if re.search(r'⟦|"[^"\n]*--[a-z]{2}', text)] == []


def test_the_science_makes_no_sentences():
    """A law has its own manual, and so has the table of the engines. A logic_error is for a programmer."""
    for path, text in sources(*SCIENCE[1:]).items():
        if path.stem == "capabilities":
            continue
        text = re.sub(r"(logic_error|runtime_error|static_assert|DeclException\w*)\(.*?;", "", text, flags=re.S)
        assert [words for words in re.findall(LITERAL, text) if words.count(" ") > 2] == [], path.name
