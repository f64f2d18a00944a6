"""The schema against the program, which names the keys and the words that it would accept."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import h5py
import pytest
from harness import ROOT, SHARED, box, dam_break, refusal, thalweg, write_case

jsonschema = pytest.importorskip("jsonschema")
yaml = pytest.importorskip("yaml")

SCHEMA = json.loads(thalweg("schema").stdout)
MESH = ROOT / "meshes/meander_2d.vts"
BALL = {"sphere": {"centre": [0, 0, 0], "radius": 1}}
OPENING = {"centre": [0, 0, 0], "direction": [1, 0, 0], "size": 1}
RIVER = {
    "time": {"end": 1, "step": 1},
    "river": {
        "file": [MESH, MESH],
        "series": {"every": 1},
        "open_edges": [{"line": [[0, 0], [1, 1]]}],
        "links": [{"from": [[0, 0], [1, 1]], "to": [[2, 2], [3, 3]]}],
    },
    "releases": [
        {"count": 1, "fill": "wet", "grain": {}},
        {"count": 1, "line": [[0, 0], [1, 1]], "larva": {}},
    ],
    "stations": [{"name": "a", "distance": 1}],
    "zones": [{"name": "a", "polygon": [[0, 0], [1, 1], [0, 1]]}],
}
SCENE = {
    "time": {"end": 1},
    "sph": {"spacing": 0.5},
    "bodies": [
        box(0, 0, 0, 1, 1, 1, name="a", rotate={"angle": 1}),
        {"plane": {"point": [0, 0, 0], "normal": [0, 0, 1]}},
        {"cylinder": {"from": [0, 0, 0], "to": [0, 0, 1], "radius": 1}},
        {"union": [BALL]},
        {**BALL, "motion": {"keyframes": [{"time": 0}, {"time": 1}]}},
    ],
    "soft_bodies": [{**BALL, "youngs_modulus": 1, "muscles": [{**BALL, "direction": [1, 0, 0]}]}],
    "activation": {"wave": {"period": 1, "wavelength": 1, "direction": [1, 0, 0]}},
    "fill": [{**BALL, "eddies": {"speed": 1, "size": 1}}],
    "fields": [box(0, 0, 0, 1, 1, 1, name="a")],
    "killers": [{"name": "a", **OPENING}],
    "emitters": [{**OPENING, "link": {"killer": "a"}}],
    "gauges": [{"name": "a", "force_on": "a"}],
}
WINDOW = SCENE | {"window": {"centre": [0, 0], "length": 9}}
TABLES = {"gauges": ROOT / "input/surge_gauges.csv", "data": ROOT / "input/surge.csv"}


def probes(case, paths):
    return [(case, path) for path in paths.split()]


def with_one(key, entry, path):
    return SCENE | {key: [entry], "gauges": []}, f"{key}.0.{path}"


PROBES = [
    (RIVER, ""),
    *probes(RIVER, "time output checkpoint io river river.series river.fields river.fields_3d"),
    *probes(RIVER, "river.friction mixing releases.0 releases.0.grain releases.1.larva"),
    *probes(RIVER, "stations.0 zones.0 river.open_edges.0 river.links.0"),
    *probes(SCENE, "output sph sph.fluid bodies.0 bodies.0.box bodies.0.rotate bodies.1.plane"),
    *probes(SCENE, "bodies.2.cylinder bodies.3.union.0 bodies.4.sphere bodies.4.motion fill.0"),
    *probes(SCENE, "bodies.4.motion.keyframes.0 soft_bodies.0 soft_bodies.0.muscles.0 activation"),
    *probes(SCENE, "activation.wave fill.0.eddies fields.0 killers.0 emitters.0 emitters.0.link"),
    *probes(SCENE, "gauges.0"),
    (WINDOW, "window"),
    (dam_break() | {"bodies": [{"cylinder": {}}]}, "bodies.0.cylinder"),
    *(with_one("bodies", {kind: {"file": MESH}}, kind) for kind in ("mesh", "particles")),
    *(
        with_one("bodies", {**BALL, "motion": {kind: {}}}, f"motion.{kind}")
        for kind in ("harmonic", "piston", "flap", "gate")
    ),
    *(with_one("emitters", {**OPENING, kind: {}}, kind) for kind in ("pressure", "torricelli")),
    with_one("emitters", {"shallow_water": {**TABLES, "centre": [0, 0, 0]}}, "shallow_water"),
]
# These words are looked at only beside another key.
ELSEWHERE = {"releases.0.by": "releases.1.by"}


def forms(schema):
    """What a value may be, with references and alternatives spelled out."""
    if "$ref" in schema:
        return forms(SCHEMA["definitions"][schema["$ref"].split("/")[-1]])
    parts = schema.get("anyOf") or schema.get("allOf")
    return [form for part in parts for form in forms(part)] if parts else [schema]


def part_with(key, schema):
    return next((form for form in forms(schema) if key in form), None)


def section_at(path):
    schema = SCHEMA
    for key in filter(None, path.split(".")):
        schema = (
            part_with("items", schema)["items"]
            if key.isdigit()
            else part_with("properties", schema)["properties"][key]
        )
    return part_with("properties", schema)


def offered(folder, questions, lead):
    """The words that the program lists when each path is set to nonsense."""

    def ask(numbered):
        number, (case, path) = numbered
        file = write_case(folder / f"{number}.yaml", case)
        message = refusal("check", file, f"--set={path.strip('.')}=nonsense")
        assert lead in message, (path, message)
        return set(re.findall(r"'([^']*)'", message.split(lead)[1])) - {"nonsense"}

    with ThreadPoolExecutor(3) as pool:
        return list(pool.map(ask, enumerate(questions)))


def test_each_section_has_the_keys_of_the_program(tmp_path):
    answers = offered(tmp_path, [(case, f"{path}.nonsense") for case, path in PROBES], "keys here")
    found = {}
    for (_, path), keys in zip(PROBES, answers, strict=True):
        found.setdefault(id(section_at(path)), set()).update(keys)
    for name, section in {"the case": SCHEMA, **SCHEMA["definitions"]}.items():
        if section.get("additionalProperties") is False:
            assert set(section["properties"]) == found.get(id(section)), name


def test_each_choice_has_the_words_of_the_program(tmp_path):
    choices = {}
    for case, path in PROBES:
        for key, value in section_at(path)["properties"].items():
            if choice := part_with("enum", value):
                where = ELSEWHERE.get(f"{path}.{key}", f"{path}.{key}")
                choices.setdefault(where, (case, set(map(str, choice["enum"]))))
    assert len(choices) > 20
    answers = offered(tmp_path, [(case, path) for path, (case, _) in choices.items()], "one of")
    assert dict(zip(choices, answers, strict=True)) == {
        path: words for path, (_, words) in choices.items()
    }


def load(text):
    """As editors do: in YAML 1.2, 1e6 is a number and `on` a word."""

    class Loader(yaml.SafeLoader):
        pass

    Loader.add_implicit_resolver(
        "tag:yaml.org,2002:float", re.compile(r"^-?[\d.]+e[-+]?\d+$"), list("-.0123456789")
    )
    return yaml.load(re.sub(r"\bon:", '"on":', text), Loader)


def test_real_cases_are_valid_and_their_defaults_are_the_schemas(run, meander):
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    texts = [
        file.read_text() for file in [*ROOT.glob("input/**/*.yaml"), *SHARED.glob("cases/*.yaml")]
    ]
    for text in [*texts, thalweg("init").stdout]:
        jsonschema.validate(load(text), SCHEMA)
    for case in (meander | {"mixing": {}}, dam_break(end=0.001)):
        with h5py.File(run(**case).folder / "particles.h5") as file:
            text = file.attrs["case"]
        resolved = load(text.decode() if isinstance(text, bytes) else text)
        jsonschema.validate(resolved, SCHEMA)
        for name, section in resolved.items():
            for key in section.keys() - case.get(name, {}) if isinstance(section, dict) else []:
                assert (
                    section_at(name)["properties"][key].get("default", section[key]) == section[key]
                ), key


@pytest.mark.parametrize(
    "change", [{"mixin": {}}, {"mixing": {"scheme": "mine"}}, {"time": {"end": "soon"}}]
)
def test_mistakes_are_invalid(change):
    case = load((ROOT / "input/river.yaml").read_text()) | change
    assert not jsonschema.Draft7Validator(SCHEMA).is_valid(case)
