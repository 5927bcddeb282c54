"""A sheet of votes as a budget, and the Pabulib file that is written from it."""

import csv
import io
from fractions import Fraction

import pytest

import certgen
from certgen.elections import Budget, ReadOptions, as_election, write_pabulib
from certgen.errors import InputError
from tests.elections.samples import votes
from tests.elections.test_workbooks import workbook
from tests.support import require

PROJECTS = "id,name,cost,selected\n7,Paving,60,1\n8,Trees,40,1\n9,Bench,30,0\n"
LISTS = "voter,vote\na,7;8\nb,9\n"
BALLOTS = {"Paving+Trees": 1, "Bench": 1}
POLISH = "Lp;Nr;Nazwa;Koszt;Status\n1;2;Paving;60;wybrany\n2;3;Trees;40;wybrany\n3;1;Bench;30;nie\n"


@pytest.fixture
def city(read, tmp_path):
    def city(listed=PROJECTS, text=LISTS, name="projects.csv", **options):
        (path := tmp_path / name).write_bytes(
            listed.encode() if isinstance(listed, str) else listed
        )
        return read(text, **{"projects": path, "budget": "100", **options})

    return city


@pytest.mark.parametrize(
    "text",
    [
        LISTS,
        "voter,vote\na,7 8\nb,9\n",
        "voter,choice 1,choice 2\na,7,8.0\nb,9,\n",
        'voter,vote\na,"paving, Trees"\nb,Bench\n',
        "voter,vote\na,7;Trees\nb,9\n",
        "voter,9,8,7\na,0,1,1\nb,1,0,0\n",
        "voter,Parks [Trees],Parks [Bench],Roads [Paving]\na,x,,x\nb,,x,\n",
        "voter,Paving,Trees,Bench\nCost,60,40,30\n1,1,1,0\n2,0,0,1\n",
        "voter,card,Paving,Trees,Bench\n,,$60,$40,$30\na,k1,1,1,0\nb,k2,0,0,1\n",
    ],
)
def test_votes_find_their_projects(city, text):
    election = city(text=text)
    assert (election.ids, votes(election)) == (("7", "8", "9"), BALLOTS)
    assert election.budget == Budget((60, 40, 30), 100, "", (1, 2))


@pytest.mark.parametrize(
    "listed",
    [
        "Budget 2025, spring\n\n" + PROJECTS + ",,,\nTotal,,130,\n",
        PROJECTS.replace(",", ";").encode("utf-16"),
        PROJECTS.replace("\n", ",\r\n"),
        PROJECTS.replace("id,name,cost,selected", "Project ID,Title,Cost (EUR),Funded"),
        PROJECTS.replace("id,name,cost", "Nr,name,Koszt"),
        PROJECTS.replace("selected", "selected_at").replace(",1\n", ",1 May 2025\n"),
        "id,name,cost,selected\n7.0,Paving,60.0,1.0\n8.0,Trees,40.0,1.0\n9.0,Bench,30.0,0.0\n",
        PROJECTS.replace(",1\n", ",yes\n").replace(",0\n", ",\n"),
        PROJECTS.replace(",1\n", ",2025-05-01 10:00\n"),
    ],
)
def test_spellings_of_the_list(city, listed):
    election = city(listed)
    assert (votes(election), election.budget.costs) == (BALLOTS, (60, 40, 30))
    assert election.budget.funded == (1, 2)


def test_a_workbook_and_a_code_page(city):
    book = workbook(Cover=[["2025"]], List=csv.reader(io.StringIO(PROJECTS)))
    with pytest.raises(InputError, match=r"p\.xlsx: .* see --projects-sheet"):
        city(book, name="p.xlsx")
    assert city(book, name="p.xlsx", projects_sheet="list").budget == city().budget
    for encoding in ("utf-8", "cp1250"):
        listed = PROJECTS.replace("Bench", "Ławka").encode(encoding)
        text = LISTS.replace("9", "Ławka").encode("cp1250")
        assert city(listed, text, encoding="cp1250").names[2] == "Ławka"


def test_other_headings_are_named_as_advised(city):
    text, options = "voter,vote\na,2;3\nb,1\n", {"name_column": "Nazwa", "funded_column": "5"}
    for flag, more in [
        ("--id-column", {"id_column": "Nr"}),
        ("--cost-column", {"cost_column": "Koszt"}),
        ("--approve 'wybrany'", {"approve": "wybrany"}),
    ]:
        with pytest.raises(InputError, match=flag):
            city(POLISH, text, **options)
        options |= more
    election = city(POLISH, text, **options)
    assert (votes(election), election.budget.funded) == (BALLOTS, (1, 2))


@pytest.mark.parametrize(
    ("text", "mark", "cost", "currency"),
    [
        ("60 000", None, 60_000, ""),
        ("60\u202f000,50\u00a0zł", None, Fraction("60000.5"), "zł"),
        ("$1,250,000", None, 1_250_000, "$"),
        ("R$ 1.250,75", None, Fraction("1250.75"), "R$"),
        ("CHF 12'500.–", None, 12_500, "CHF"),
        ("₹1,00,000", None, 100_000, "₹"),
        ("1,250.125€", None, Fraction("1250.125"), "€"),
        ("0.125", None, Fraction(1, 8), ""),
        ("60,000", ".", 60_000, ""),
        ("60.000 kr.", ",", 60_000, "kr."),
        ("1,250", ",", Fraction(5, 4), ""),
    ],
)
def test_amounts(city, text, mark, cost, currency):
    budget = city(PROJECTS.replace("60", f'"{text}"'), budget=text, decimal_mark=mark).budget
    assert (budget.costs[0], budget.limit, budget.currency) == (cost, cost, currency)


@pytest.mark.parametrize(
    "text",
    [
        "$60,000",
        "1.250",
        "60k",
        "60 tys",
        "2 MLN",
        "5 M$",
        "-€5",
        "€-5",
        "(5)",
        "1,2,3",
        "6 0",
        "5-9",
        "1/2",
        "",
    ],
)
def test_an_amount_that_may_be_another_stops(city, text):
    with pytest.raises(InputError, match=r"projects\.csv: line 2: project '7': the cost"):
        city(PROJECTS.replace("60", f'"{text}"'))
    with pytest.raises(InputError, match="--budget"):
        city(budget=text)


@pytest.mark.parametrize(
    ("listed", "text", "options", "message"),
    [
        (PROJECTS, LISTS + "c,12\n", {}, r"votes\.csv: line 4: '12' is not in --projects"),
        (PROJECTS, "id,Trees,Pool\na,1,0\n", {}, "'Pool' is not among the projects"),
        (PROJECTS, "id,Trees,Pool\na,Trees,\nb,,Pool\n", {}, "'Pool' is not among the projects"),
        (PROJECTS, "id,Trees,Bench\na,1,1\n", {"candidates": "Trees"}, "has votes for a project"),
        (PROJECTS, "id,Trees\n,$41\na,1\n", {}, "line 2: 'Trees' has another cost"),
        (PROJECTS, LISTS, {"budget": None, "costs": True}, "pass --budget"),
        (PROJECTS, LISTS, {"budget": "0"}, "the budget is 0"),
        (PROJECTS, LISTS, {"projects": "absent.csv"}, r"^absent\.csv: cannot be read"),
        (PROJECTS, LISTS, {"projects": None, "cost_column": "3"}, "is about --projects"),
        (PROJECTS.replace("60", "€60"), LISTS, {"budget": "$100"}, "is not in '€'"),
        (PROJECTS.replace("60", "60,000"), LISTS, {}, "line 2 has more cells"),
        (PROJECTS.replace("30,0", "30,000,"), LISTS, {}, "line 4 has more cells"),
        (PROJECTS.replace("9,", "7,"), LISTS, {}, "line 4: the project needs an id of its own"),
        (
            PROJECTS.replace("Bench", "Trees"),
            "id,vote\na,Trees\n",
            {},
            "fits the projects '8', '9'",
        ),
        (PROJECTS.replace("30,0", "30,maybe"), LISTS, {}, "line 4, .* 'maybe' is not a mark"),
        (PROJECTS.replace("cost", "votes"), LISTS, {}, "no column may be the cost"),
        ("nr,koszt,głosy\n7,60k,1\n8,40k,1\n9,30k,5\n", LISTS, {}, "--cost-column"),
        ("nr,koszt,głosy\n7,ok. 600,2\n8,ok. 400,3\n9,ok. 300,5\n", LISTS, {}, "--cost-column"),
        (PROJECTS + "Razem,,130,\n", LISTS, {}, "line 5: 'Razem' .* may be their total"),
        ("id;cost\n7;1.250.000\n8;40.000\n9;0.5\n", LISTS, {}, "line 3: .* --decimal-mark"),
        ("id;cost\n7;1.250.000\n8;40,000\n9;5\n", LISTS, {}, "line 3: .* --decimal-mark"),
        ("Paving,60\nTrees,open\nBench,30\n", LISTS, {}, "need a header"),
    ],
)
def test_what_stops(city, listed, text, options, message):
    with pytest.raises(InputError, match=message):
        city(listed, text, **options)


def test_a_name_with_a_comma_and_a_project_without_votes(city):
    election = city(PROJECTS.replace("Bench", '"Bench, bin"'), 'id,vote\na,"Bench, bin, Trees"\n')
    assert votes(election) == {"Trees+Bench, bin": 1}
    assert election.notes[-1] == "Listed as projects, but not among the votes: '7'."


def test_without_a_budget_the_list_gives_ids_and_names(city):
    election = city(PROJECTS.replace("60", "open"), budget=None)
    assert (votes(election), election.budget) == (BALLOTS, None)


ODD = 'id,name,cost,selected\n"a;b","""Pool""; big",1.1250,1\nŁ 2,VOTES,0,0\n3,,1e3,0\n'
ODD_VOTES = 'email,vote\nann@example.org,"a;b,3"\nbo@example.org,\ncy@example.org,Ł 2\n'


def test_a_written_file_reads_back_and_names_no_voter(city, read):
    election = city(ODD, ODD_VOTES, list_separator=",", budget="2.5 EUR")
    text = write_pabulib(election)
    again = read(text, "pb", costs=True)
    assert certgen.show(again) | {"notes": []} == certgen.show(election) | {"notes": []}
    assert (again.notes, "example.org" in text) == ((), False)


def test_pabutools_reads_the_same_election(city):
    require(modules="pabutools")
    from pabutools.election.pabulib import parse_pabulib_from_string

    election = city(ODD, ODD_VOTES, list_separator=",", budget="2.5 EUR")
    theirs = as_election(parse_pabulib_from_string(write_pabulib(election)))
    assert (theirs.ids, theirs.names) == (election.ids, election.names)
    assert (theirs.ballots, theirs.budget) == (election.ballots, election.budget)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"source": [{"a"}]}, "needs costs and a budget"),
        ({"source": [{"a"}], "costs": [1], "budget": 1, "weights": [2]}, "weight 1"),
        ({"source": [{"a,b"}], "costs": [1], "budget": 1}, "cannot be an id"),
        ({"source": [{"None"}], "costs": [1], "budget": 1}, "cannot be an id"),
        ({"source": [{"a"}], "costs": [Fraction(1, 3)], "budget": 1}, "no short decimal"),
        ({"source": [{1, 2}], "costs": [1, 1], "budget": 1, "exclude": [1]}, "all projects"),
    ],
)
def test_what_a_pabulib_file_cannot_hold(given, message):
    with pytest.raises(InputError, match=message):
        write_pabulib(as_election(**given))


def test_no_input_and_no_other_kind_of_file_is_written_over(tmp_path):
    (votes_file := tmp_path / "votes.pb").write_text(LISTS)
    (listed := tmp_path / "projects.csv").write_text(PROJECTS)
    options = ReadOptions(format="csv", projects=listed, budget=100)
    for output, message in [(votes_file, "it is an input"), (listed, "name a Pabulib file")]:
        with pytest.raises(InputError, match=message):
            certgen.show(votes_file, options, output=output, force=True)
    assert (votes_file.read_text(), listed.read_text()) == (LISTS, PROJECTS)


def test_a_bad_cell_in_the_list_stops_if_it_may_be_a_cost(city):
    rows = [[7, 60, "#DIV/0!"], [8, 40, "=B3"], [9, 30, "=B4"]]
    book = workbook(List=[["id", "cost", "share"], *rows])
    assert city(book, name="p.xlsx").budget.costs == (60, 40, 30)
    book = workbook(List=[["id", "głosy", "koszt"], *rows])
    with pytest.raises(InputError, match="--cost-column"):
        city(book, name="p.xlsx")
    with pytest.raises(InputError, match="cell C2 holds the error '#DIV/0!'"):
        city(book, name="p.xlsx", cost_column="koszt")


def test_a_table_of_database_keys_is_read_as_advised(city):
    text = "id,ballot_id,investment_id,heading_id\n1,51,7,1\n2,51,8,1\n3,52,9,1\n"
    with pytest.raises(InputError, match=r"; name the columns .* pass --voter-column"):
        city(text=text)
    assert votes(city(text=text, ballot_columns="investment_id", voter_column="2")) == BALLOTS


@pytest.mark.parametrize("costs", [("1.250.000 €", "40.000 €"), ("$1,250,000.00", "$40,000")])
def test_one_amount_shows_how_the_others_are_grouped(city, costs):
    listed = "id;cost\n7;{}\n8;{}\n9;900\n".format(*costs)
    assert city(listed).budget.costs == (1_250_000, 40_000, 900)


@pytest.mark.parametrize(("budget", "noted"), [("100", False), ("100 000", True), ("0.1", True)])
def test_costs_in_another_unit_than_the_budget_get_a_note(city, budget, noted):
    election = city(PROJECTS.replace("cost", "Kosten in Tsd. €"), budget=budget)
    assert ("in its unit" in election.notes[-1]) == noted


def test_a_row_of_costs_needs_no_currency_unless_it_may_be_a_voter(read):
    rows = [["id", "A", "B"], [None, 60_000, 40.5], [1, 1, 0], [2, 1, 1]]
    election = read(workbook(Votes=rows), "xlsx", budget=100)
    assert (votes(election), election.budget.costs) == ({"A": 1, "A+B": 1}, (60_000, 40.5))
    for row in ("v,11,1", "v,11,", "7,2,2", "Suma,2,2"):
        with pytest.raises(InputError, match="has no costs"):
            read(f"id,A,B\n{row}\n8,1,1\n9,1,1\n", budget=100)
