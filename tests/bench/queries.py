"""The eight questions, each as a plain query and as the fastest SQL found for it."""

from typing import NamedTuple


class Query(NamedTuple):
    name: str
    manuzio: str
    sql: str


QUERIES = [
    Query(
        "occurrences of a word",
        'size of (w in getall WORD of collection where lower(text of w) = "love")',
        "select count(*) from words where form = 'love'",
    ),
    Query(
        "plays that have a word",
        'size of (p in collection.plays where some w in getall WORD of p with lower(text of w) = "king")',
        "select count(*) from plays where play in (select play from words where form = 'king')",
    ),
    Query(
        "who says a word most",
        """(select {speaker = speaker, n = size of partition}
            from s in getall SPEECH of collection
            where (some w in getall WORD of s with lower(text of w) = "love")
            groupby {speaker = s.speaker} order by n desc, speaker)[1..10]""",
        """select speaker, count(*) as n from speeches
           where speech in (select speech from words where form = 'love')
           group by speaker order by n desc, speaker limit 10""",
    ),
    Query(
        "the commonest words",
        """(select {form = form, n = size of partition} from w in getall WORD of collection
            groupby {form = lower(text of w)} order by n desc, form)[1..20]""",
        "select form, count(*) as n from words group by form order by n desc, form limit 20",
    ),
    Query(
        "words that match a regexp",
        "size of (w in getall WORD of collection where lower(text of w) ~ regexp /ness$/)",
        """select count(*) from words where form in
           (select form from (select distinct form from words limit -1) where form regexp 'ness$')""",
    ),
    Query(
        "a phrase",
        'size of phrase(getall SPEECH of collection, "my lord")',
        """select count(*) from words as second cross join words as first indexed by by_form
           where second.form = 'lord' and first.form = 'my' and first.speech = second.speech
           and first.play = second.play and first.word = second.word - 1""",
    ),
    Query(
        "lines of short words",
        "size of (l in getall LINE of collection where each w in getall WORD of l with size of w < 5)",
        """select (select count(*) from lines) - count(distinct line) from words not indexed
           where length(form) >= 5""",
    ),
    Query(
        "two words near each other",
        'size of mql { [speech [word text ~ "(?i)^love$"] .. <= 4 [word text ~ "(?i)^death$"]] }',
        """select count(*) from words as first join words as second
           on second.word between first.word + 1 and first.word + 5 and second.speech = first.speech
           where first.form = 'love' and second.form = 'death'""",
    ),
]
