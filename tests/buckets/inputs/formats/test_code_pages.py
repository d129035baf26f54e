"""One short name is enough to tell a code page."""

# ruff: noqa: RUF001

import pytest

from buckets.inputs.formats.code_pages import likeliest_code_page

NAMES = {
    "cp1252": "Société Inventée|Crèdit Fictici|Fondet Sør|Høegård|Compañía|Fundação|Kaupþorp|Alder’s Fund|Alder – Nº 1",
    "cp1250": "Česká olše|Spořitelna|Investiční fond|Dvořák|Město|Průmyslový|Plzeň|Gdańsk|Győr|Petrović|Română",
    "cp1251": "Фонд|Банк Ольха|ООО «Мир»|банк|ФОНД|Bank Мир",
    "cp932": "山田|日本|農林|架空證券銀行|さくら",
}


def line(name, page):
    return f"T1,{name},Bank Birch,10000000,2014-06-20".encode(page)


@pytest.mark.parametrize("page", NAMES)
def test_a_single_name(page):
    told = {name: likeliest_code_page(line(name, page)) for name in NAMES[page].split("|")}
    assert told == dict.fromkeys(told, page)


@pytest.mark.parametrize(
    ("name", "page"), [("虚构基金", "gbk"), ("平安", "gbk"), ("虛構基金", "cp950"), ("가상은행", "cp949")]
)
def test_chinese_and_korean_are_not_taken_for_another_script(name, page):
    assert likeliest_code_page(line(name, page)) is None
