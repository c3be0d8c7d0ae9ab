"""The witness is each label's plain meaning, written as an English label."""

import pytest

from lifebatch.readers.table.age_labels import bands_of
from lifebatch.readers.table.ages import band


def meaning(ages):
    """An age of one year is read as 3 or as 3-3, which are alike."""
    return ages and (ages.start, None if ages.end == ages.start else ages.end, ages.stops_short)


@pytest.mark.parametrize(
    "labels, english",
    [
        ("Menos de 1 año|De 1 a 4 años|De 5 a 9 años|10 y más años", "<1|1-4|5-9|10+"),
        ("unter 1 Jahr|1 bis unter 5|5 bis unter 10|10 und älter", "<1|1-5|5-10|10+"),
        ("Moins d'un an|1 à 4 ans|5 à 9 ans|10 ans ou plus", "<1|1-4|5-9|10+"),
        ("fino a 4 anni|da 5 a 9 anni|da 10 a 14 anni|oltre 14 anni", "0-4|5-9|10-14|15+"),
        ("0歳|1~4歳|5~9歳|10歳以上", "0|1-4|5-9|10+"),
        ("0 lat|1 rok|2 lata|3 lata|4 lata|5 lat|6 lat i więcej", "0|1|2|3|4|5|6+"),
        ("до 1 года|1-4|5-9|10 и старше", "<1|1-4|5-9|10+"),
        ("0|1|5|10|15 und älter", "0|1|5|10|15+"),
        ("0 Jahre|1 Jahr|2 Jahre|3 Jahre", "0|1|2|3"),
        ("unter 1 Jahr|1 Jahr|2 Jahre|3 Jahre|über 3 Jahre", "<1|1|2|3|4+"),
        ("1 Jahr|2 Jahre|3 Jahre", "1|2|3"),
        ("0 ans|1 an|2-4 ans|5-9 ans|10 ans et +", "0|1|2-4|5-9|10+"),
        ("0|1|5|10|999 unbekannt", "0|1|5|10|?"),
        ("0|1|5|1O|15", "0|1|5|?|15"),
        ("0|1|2|3x", "0|1|2|?"),
        ("0|04-Jan|09-May|10-14|15+", "0|?|?|10-14|15+"),
        ("0|4 Jan|5-9|10-14|15+", "0|?|5-9|10-14|15+"),
        ("0 Monate|6 Monate|1 Jahr|5 Jahre|10 Jahre", "?|?|?|?|?"),
        ("Insgesamt|1 bis 4|5 bis 9", "?|1-4|5-9"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_labels_by_numbers_and_order(labels, english, order):
    labels = labels.split("|")
    found = bands_of(labels[::order])
    assert [meaning(found.get(label)) for label in labels] == [meaning(band(label)) for label in english.split("|")]
