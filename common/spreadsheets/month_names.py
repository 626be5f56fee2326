"""The months as files name them, in lower case and without accents."""

_MONTHS = (
    "january janvier januar januari enero janeiro gennaio январь",
    "february fevrier februar februari febrero fevereiro febbraio февраль",
    "march mars marz mrz maart mrt marzo marco март",
    "april avril abril aprile апрель",
    "may mai mei mayo maio maggio маи",
    "june juin juni junio junho giugno июнь",
    "july juillet juli julio julho luglio июль",
    "august aout augustus agosto август",
    "september septembre septiembre setiembre setembro settembre сентябрь",
    "october octobre oktober octubre outubro ottobre октябрь",
    "november novembre noviembre novembro ноябрь",
    "december decembre dezember diciembre dezembro dicembre декабрь",
)
MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
