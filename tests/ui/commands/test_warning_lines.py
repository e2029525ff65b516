import re


def warned(done):
    return [line for line in done.err.splitlines() if line.startswith("Warning")]


def append(path, text):
    path.write_text(f"{path.read_text(encoding='utf-8').rstrip()}\n{text}\n", encoding="utf-8")


def test_every_run_warns_until_it_is_settled(lifebasis, job):
    assert not warned(lifebasis("run", job))
    members = job.with_name("members.csv")
    rows = [row for row in members.read_text(encoding="utf-8").splitlines() if ",deferred," in row]
    append(members, "\n".join(rows[1:9]))
    (line,) = warned(lifebasis("run", job))
    assert "8 rows are repeated" in line and "too high by about £" in line
    assert warned(lifebasis("run", job, "--save", "a.lifebasis")) == [line]
    done = lifebasis("run", job, "--json", "-")
    assert warned(done) == [line]
    (row,) = done.tables["warnings"]
    assert (row["code"], row["change"]) == (re.search(r"\[(\w+)\]$", line)[1], -row["liability"])

    append(job, f'[[settled]]\nwarning = "{row["code"]}"\nreason = "Each has two."')
    done = lifebasis("run", job, "--json", "-")
    assert not warned(done) and "on record: 1 warning" in done.err
    assert done.tables["warnings"][0]["reason"] == "Each has two."
    append(members, rows[9])
    done = lifebasis("run", job)
    assert "9 rows are repeated" in warned(done)[0] and "has lapsed" in done.err
