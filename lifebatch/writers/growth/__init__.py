"""The report and figure of `growth`, and GROWBOOT's files and screen."""
