// The imported warriors that bear one author's name. An author is no account.

import { html } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { go, numberParam, param, url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { leagueTitle } from "../lib/titles.js";
import { counted, number } from "../lib/words.js";
import { Lower, loadedPage, PAGE, Page, Problem, Section, table } from "../parts/basics.js";
import { entryTable } from "../parts/lists.js";

/** @param {{author: Wire.Author}} props */
function Author({ author: { name, total, hills, warriors } }) {
  const { error, run } = useAction();
  const hide = () =>
    confirm(
      `Hide the name, author and comments of ${counted(total, "warrior")}, for good? No result changes.`,
    ) &&
    run(async () => {
      await server.call("hide_entry", { entry: warriors[0].id, same_author: true });
      go("/leagues");
    });
  const actions =
    account.host.value && warriors.length > 0 && html`<button onClick=${hide}>Hide this author</button>`;
  return html`<${Page} title=${name} above="Author of imported warriors" actions=${actions}
    below="This name comes from files that were imported. It is not an account on this server.">
    <${Problem} error=${error} />
    <div class="columns uneven">
      <${Section} title="Warriors" more=${html`<span class="dim">${counted(total, "warrior")}</span>`}>
        ${entryTable(warriors, "The list has no lines so far down.", false)}
        <${Lower} rows=${warriors} total=${total} />
      <//>
      <${Section} title="Hills">
        ${table(
          hills,
          [
            [
              "Hill",
              ({ league }) =>
                html`<a class="quiet" href=${url(["leagues", league], { q: name })}><bdi>${leagueTitle(league)}</bdi></a>`,
            ],
            ["Warriors", (hill) => number(hill.warriors), "number"],
            ["Best rank", (hill) => number(hill.best_rank), "number strong"],
          ],
          "None of them holds a place today.",
        )}
      <//>
    </div>
  <//>`;
}

/** The name is a parameter, since a path cannot hold every text, such as `..`. */
export const AuthorPage = () =>
  loadedPage(
    useQuery(
      "get_author",
      { name: param("name") ?? "", offset: numberParam("offset"), limit: PAGE },
      "leagues",
    ),
    "this author",
    (author) => html`<${Author} author=${author} />`,
  );
