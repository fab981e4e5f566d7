// Talks to the server.

const token = new URLSearchParams(location.search).get("token");

/** A refusal, with the server's `failure`. Its `status` is 0 if there was no answer. */
export class Refusal extends Error {
  constructor(status, failure) {
    super(failure.message);
    this.status = status;
    this.failure = failure;
  }
}

async function send(method, path, body) {
  const headers = { Authorization: `Bearer ${token}`, "Faults-As-Success": "yes" };
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  let response;
  try {
    response = await fetch(`/api${path}`, { method, headers, body });
  } catch {
    const message = "wsrp does not answer. Start it again, and open the address that it prints.";
    throw new Refusal(0, { message });
  }
  const status = Number(response.headers.get("Real-Status") ?? response.status);
  if (status >= 400) throw new Refusal(status, await response.json());
  return response;
}

async function json(response) {
  return response.status === 204 ? null : response.json();
}

export const get = (path) => send("GET", path).then(json);
export const post = (path, body) => send("POST", path, body).then(json);
export const remove = (path) => send("DELETE", path).then(json);

export async function download(path) {
  const response = await send("GET", path);
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
