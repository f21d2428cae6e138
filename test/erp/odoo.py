"""Runs inside `odoo shell`. It answers one JSON request a line, in a transaction that is never committed."""
import base64
import json
import traceback

from odoo.addons.web.controllers.export import CSVExport


def import_file(model, name, content, sheet=None):
    """As the import wizard does it, with the columns that it proposes itself."""
    wizard = env["base_import.import"].create({"res_model": model, "file": base64.b64decode(content), "file_name": name})
    options = {"has_headers": True, "quoting": '"', "separator": ",", "advanced": True, "keep_matches": False, "limit": 2000, "skip": 0}
    preview = wizard.parse_preview({**options, **({"sheet": sheet} if sheet else {})})
    if preview.get("error"):
        return {"messages": [preview["error"]]}
    headers = preview["headers"]
    fields = ["/".join(preview["matches"].get(at, [])) or False for at in range(len(headers))]
    result = wizard.execute_import(fields, headers, preview["options"])
    env.invalidate_all()
    return {
        "count": len(result.get("ids") or []),
        "unmatched": [header for header, field in zip(headers, fields) if not field],
        "messages": [message["message"] for message in result["messages"]],
    }


def export_file(model, domain, fields):
    """As Export does it, under the labels that it shows."""

    def label(records, path):
        name, _, rest = path.partition("/")
        field = records.fields_get([name])[name]
        own = "External ID" if name == "id" else field["string"]
        return f"{own}/{label(env[field['relation']], rest)}" if rest else own

    records = env[model].with_context(import_compat=False).search(domain)
    text = CSVExport().from_data([], [label(records, path) for path in fields], records.export_data(fields)["datas"])
    return text if isinstance(text, str) else text.decode()


def call(model, method, ids, *args):
    result = getattr(env[model].browse(ids), method)(*args)
    env.flush_all()
    env.invalidate_all()
    return getattr(result, "ids", result)


def serve():
    """The shell has read this script from standard input, so the requests come on descriptor 3 and the answers go on 4."""
    # A user's session, and not the shell's superuser, whose manual rules Odoo clears away.
    global env
    env = env(user=env.ref("base.user_admin").id)
    with open(3) as lines, open(4, "w", buffering=1) as out:
        for line in lines:
            name, *args = json.loads(line)
            try:
                answer = {"value": globals()[name](*args)}
            except Exception:
                answer = {"error": traceback.format_exc()}
            print(json.dumps(answer, default=str), file=out)
    env.cr.rollback()


serve()
