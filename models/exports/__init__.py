"""Results written out as a workbook or JSON."""
