from openpyxl import load_workbook


def test_queries_are_written(lifebasis, job):
    assert lifebasis("run", job, "--queries", "q.xlsx").out == "Wrote q.xlsx\n"
    assert load_workbook("q.xlsx").sheetnames == ["Rejected rows", "Doubtful records", "Duplicates"]


def test_queries_overwrite_nothing_in_use(lifebasis, job):
    lifebasis("run", job, "--queries", "members.csv").assert_refused("members.csv")
    lifebasis("run", job, "--queries", "q.xlsx", "--xlsx", "q.xlsx").assert_refused("q.xlsx")
