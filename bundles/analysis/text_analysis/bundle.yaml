name: text_analysis
version: 0.2.0
summary: Phrases, concordances, word statistics and phonetic codes
requires: [functions, integers, matcher, reals, records, sequences, strings, textual_objects]
optional: [regexps]
lazy: true
names: [fold, unaccent, trim, split, join, replace, levenshtein, soundex, metaphone,
        phrase, phrase_like, phrase_unaccented, matches, frequencies, ngrams, concordance, cite, collocates,
        keywords, parallels, distribution, window, count_by, collection_of, word_key, AnyText]
