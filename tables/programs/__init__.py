"""The programs that write tables/ and its workbook. Start with `build`."""
