"""`symcheck mcp`, through the SDK's own client."""

import asyncio
import json
import os
import subprocess
import sys

import pytest

from symcheck.assistant.guide import guide
from symcheck.cli import main

COMMAND = [sys.executable, "-m", "symcheck", "mcp"]


@pytest.fixture
def converse(tmp_path):
    """Makes the calls at once, to a server in an empty folder. Returns its tools and the results."""
    mcp = pytest.importorskip("mcp")
    environment = os.environ | {"SYMCHECK_DEBUG": "1"}  # so that the workers are not muted
    server = mcp.StdioServerParameters(command=COMMAND[0], args=COMMAND[1:], env=environment, cwd=tmp_path)

    async def run(calls):
        strays = []

        async def hear(message):
            strays.append(message)  # a line that is not of the protocol arrives as an exception

        async with (
            asyncio.timeout(240),
            mcp.stdio_client(server, errlog=sys.__stderr__) as streams,
            mcp.ClientSession(*streams, message_handler=hear) as client,
        ):
            await client.initialize()
            tools = (await client.list_tools()).tools
            results = await asyncio.gather(*(client.call_tool(*call) for call in calls))
        assert strays == []
        return tools, results

    return lambda *calls: asyncio.run(run(calls))


def test_the_four_tools_work_on_text_and_leave_no_files(converse, example, tmp_path, cache_folder):
    text = {"text": example}
    tools, results = converse(("guide", {}), ("check", text), ("derive", text), ("audit", text))
    assert [tool.name for tool in tools] == ["guide", "check", "audit", "derive"]
    assert not any(result.is_error for result in results)
    guided, checked, derived, _ = (result.content[0].text for result in results)
    assert guided == guide()
    assert "Read as: If b > m" in checked
    assert "(x, y) == (1, 0)" in derived
    audited = results[-1].structured_content
    assert audited["checklist"].startswith("# Check of the mathematics: A predator and its prey")
    verdicts = [result["verdict"] for result in audited["results"]]
    assert verdicts == ["contradicted", "confirmed", "confirmed", "skipped"]
    assert all(result["reason"] for result in audited["results"])
    assert [*tmp_path.iterdir(), *cache_folder.iterdir()] == []


def test_bad_input_is_a_tool_error_that_says_where(converse, example, tmp_path):
    (tmp_path / "paper.yaml").write_text(example, encoding="utf-8")
    bad = {"text": "symcheck: 1\nmodel:\n  equations:\n    x: 1 - q*x\n"}
    refusals = [
        *((tool, bad, "line 4, column 12: ") for tool in ("check", "audit", "derive")),
        ("check", {"text": "paper.yaml"}, "line 1, column 1: "),
        ("check", {"text": ""}, "line 1, column 1: "),
        ("audit", {"text": example, "only": ["theorem2"]}, "did you mean 'theorem-2'"),
        ("audit", {"text": example, "timeout": 0}, "timeout must be a positive number"),
        ("derive", {"text": example, "models": ["other"]}, "there is no model other"),
    ]
    _, results = converse(*(refusal[:2] for refusal in refusals))
    for result, (*_, message) in zip(results, refusals, strict=True):
        assert result.is_error
        assert message in result.content[0].text


def test_it_can_be_stopped_while_it_waits_for_input():
    pytest.importorskip("mcp")
    with subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        print(json.dumps({"jsonrpc": "2.0", "id": 1, "method": "ping"}), file=server.stdin, flush=True)
        assert json.loads(server.stdout.readline())["id"] == 1
        server.terminate()
        server.wait(timeout=30)
        assert server.stdout.read() == ""


def test_without_the_sdk_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "mcp", None)
    monkeypatch.setitem(sys.modules, "mcp.server.mcpserver", None)
    assert main(["mcp"]) == 2
    shown = capsys.readouterr()
    assert 'pip install "mcp>=2,<3"' in shown.err
    assert shown.out == ""
