"""NGS's datasheets, Data Explorer files and OPUS solutions."""
