"""Currency signs and codes, as they appear beside prices and in headers."""

import re

_CODES = (
    "AED AUD BRL CAD CHF CNY CZK DKK EUR GBP HKD HUF IDR ILS INR JPY KRW MXN MYR NOK NZD PHP "
    "PLN RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR"
)
_SIGNS = {
    **{"US$": "USD", "CA$": "CAD", "C$": "CAD", "AU$": "AUD", "A$": "AUD", "NZ$": "NZD"},
    **{"HK$": "HKD", "S$": "SGD", "R$": "BRL", "€": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW"},
    **{"₺": "TRY", "₽": "RUB", "₪": "ILS", "zł": "PLN", "Kč": "CZK", "Fr.": "CHF", "RMB": "CNY"},
    **{"Euro": "EUR", "EURO": "EUR", "￥": "¥", "kr.": "kr"},
}
# These signs do not say which currency they are.
SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "MXN", "TWD"),
    "¥": ("JPY", "CNY"),
    "kr": ("SEK", "NOK", "DKK"),
}
_KNOWN = sorted([*_CODES.split(), *_SIGNS, *SHARED_SIGNS], key=len, reverse=True)
CURRENCY_PATTERN = "|".join(map(re.escape, _KNOWN))


def currency_name(text: str) -> str:
    """The code for a sign or code, or the sign itself where several currencies share it."""
    text = text.strip()
    return _SIGNS.get(text) or (text if text in SHARED_SIGNS else text.upper())


def can_mean(sign: str, currency: str) -> bool:
    return sign == currency or currency in SHARED_SIGNS.get(sign, ())
