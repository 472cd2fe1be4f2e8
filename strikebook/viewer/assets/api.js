// Questions to the server.

const token = new URLSearchParams(location.search).get("token");

export async function ask(name, values = {}) {
  const pairs = Object.entries({ ...values, token }).filter(([, value]) => value != null);
  const response = await fetch(`api/${name}?${new URLSearchParams(pairs)}`).catch(() => {
    throw new Error("The viewer does not answer. It may have been stopped; what is shown may be old.");
  });
  if (!response.ok) throw new Error(await response.text());
  const answer = await response.json();
  if (answer.error) throw new Error(answer.error);
  return answer;
}

// Runs one job at a time. Of those that are asked for meanwhile, only the last runs.
export function latestOnly() {
  let waiting = null;
  let isBusy = false;
  return async (job) => {
    waiting = job;
    if (isBusy) return;
    isBusy = true;
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await next();
      }
    } finally {
      isBusy = false;
    }
  };
}
