"""The dialogs that member files and tables come in through."""
