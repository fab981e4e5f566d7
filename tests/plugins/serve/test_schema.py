"""Schemathesis makes requests from the OpenAPI description, for the test's own server."""

import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error

from support.serving import path_of

EXAMPLES_EACH = 12


def test_no_request_causes_a_server_error(server, submit, small):
    schema = schemathesis.openapi.from_dict(server.get("/openapi.json"))
    operations = [result.ok() for result in schema.get_all_operations()]
    first = submit(small)
    wishes = {"rules": "home-care", "max_evaluations": 10}
    search = server.follow(server.post(f"{path_of(first)}/search", wishes))
    statuses = set()

    def try_out(operation, mode):
        @settings(
            max_examples=EXAMPLES_EACH,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(case=operation.as_strategy(generation_mode=mode))
        def send(case):
            # Made-up numbers and names would get no further than a 404.
            rota = server.api.get(f"/rotas/{first['rota']}")
            if mode is schemathesis.GenerationMode.POSITIVE and rota.is_success:
                latest = rota.json()["versions"][0]["number"]
                real = {"rota": first["rota"], "version": latest, "search": search["id"]}
                case.path_parameters = {k: real.get(k, v) for k, v in case.path_parameters.items()}
                names = {"visit": "v0", "worker": "w1", "to": "w2"}
                if isinstance(case.body, dict):
                    case.body = {k: names.get(k, v) for k, v in case.body.items()}
            response = case.call(base_url=server.origin, headers=server.headers)
            case.validate_response(response, checks=[not_a_server_error])
            statuses.add(response.status_code)
            if response.status_code == 202:
                server.api.delete(f"/searches/{response.json()['id']}")

        send()

    # Deleting the rota comes last, and drops the search with it.
    operations.sort(key=lambda op: ("delete-rota" in op.path, op.method.upper() == "DELETE"))
    for operation in operations:
        try_out(operation, schemathesis.GenerationMode.POSITIVE)
        if operation.body:
            try_out(operation, schemathesis.GenerationMode.NEGATIVE)
    assert statuses >= {200, 201, 202, 204, 404, 409, 422}
