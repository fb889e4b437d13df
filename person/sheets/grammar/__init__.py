"""A small grammar of names, so that only a name becomes a person.

    cell    = part {(";" | new line | "2.") part}
    part    = phrase {("," | "und") phrase}
    phrase  = [wedding] {address | title} name {birth name | married name | life dates | remark}

`cell` cuts a text into parts, `phrases` reads each phrase, `lists` decides what a comma means, and `parts`
tells first names from last names. A new word is one entry in `words` or `first_names`.
"""
