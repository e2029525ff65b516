import json


def test_the_demos_files_give_the_same_results_as_the_demo(lifebasis):
    assert lifebasis("demo", "folder").status == 0
    from_files, built_in = (lifebasis("run", job, "--json", "-") for job in ("folder/valuation.toml", "--demo"))
    assert from_files.tables == built_in.tables
    # Only the built-in demo can know that its members are invented, and only the files have to be read.
    messages = json.loads(built_in.out)["messages"]
    read = json.loads(from_files.out)["messages"]
    rest = [text for text in read if "were taken as at leaving, as chosen" not in text]
    assert len(rest) == len(read) - 2
    assert rest == [text for text in messages if "invented" not in text]


def test_lives_and_seed_and_replacing_an_earlier_demo(lifebasis):
    results = []
    for seed in (0, 1, 0):
        assert lifebasis("demo", "folder", "--lives", 50, "--seed", seed).status == 0
        results.append(lifebasis("run", "folder/valuation.toml", "--json", "-").tables)
    assert results[0]["data"][0]["used"] == 50
    assert results[0] == results[2] != results[1]


def test_the_readmes_first_command_gives_no_warning(lifebasis):
    run = lifebasis("run", "--demo", "--xlsx", "demo.xlsx")
    assert (run.status, run.err) == (0, "")
