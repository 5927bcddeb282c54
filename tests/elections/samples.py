"""One election in every format."""

VOTES = {"Ann+Bo": 2, "Bo+Zoë": 1, "Zoë": 1, "": 1}
NAMES = "# ALTERNATIVE NAME 1: Ann\n# ALTERNATIVE NAME 2: Bo\n# ALTERNATIVE NAME 3: Zoë\n"
CAT = f"""# DATA TYPE: cat
# NUMBER ALTERNATIVES: 3
# NUMBER VOTERS: 5
# NUMBER UNIQUE PREFERENCES: 4
# NUMBER CATEGORIES: 2
# CATEGORY NAME 1: Yes
# CATEGORY NAME 2: No
{NAMES}2: {{1,2}},3
1: {{2, 3}}, 1
1: 3,{{1,2}}
1: {{}},{{1,2,3}}
"""
PB = """META
key;value
num_projects;3
num_votes;5
vote_type;approval
PROJECTS
project_id;cost;votes;name
7;100;2;Ann
P2;200;3;Bo
9;300;2;Zoë
VOTES
voter_id;vote;age
v1;7,P2;30
v2;P2,7;41
v3;P2,9;
v4;9;25
v5;;60
"""
YAML = """description: Zoë's club
profile: [[0, 1], {1, 0}, [1, 2], [2], {}]
voter_weights: [1.3, 1, 2, 1/3, 1]
num_cand: 4
"""
MARKS = "id,Ann,Bo,Zoë\nv1,1,1,0\nv2,1,1,0\nv3,0,1,1\nv4,0,0,1\nv5,0,0,0\n"
LISTS = """Timestamp,Who do you approve?
2024-05-01 10:00,"Ann, Bo"
2024-05-01 10:07,"Bo, Ann"
2024-05-02 09:15,"Bo, Zoë"
2024-05-02 11:30,Zoë
2024-05-03 18:00,
"""
FILES = [("cat", CAT), ("pb", PB), ("abc.yaml", YAML), ("csv", MARKS), ("csv", LISTS)]


def votes(election):
    """The number of voters of each ballot, by its names."""
    return {
        "+".join(election.names[c - 1] for c in ballot.approved): ballot.voters
        for ballot in election.ballots
    }
