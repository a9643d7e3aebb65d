// A first program for each machine, for leagues that the server's own examples do not suit.

/** @type {Record<string, string>} */
export const STARTERS = {
  cores: `;name My warrior
;strategy Scores a little, for ever.

work:     ISC !1              ; pay 1 energy for 1 point
          NXT work            ; and go round again
`,
  genes: `# Reads a number from the task, and answers with one more.

gene main
    task              # where the answer goes
    task Input 1 Add
    Output
`,
  tle: `# Shows the input, then 7, and halts. Inputs arrive in slots 0, 1 and so on.

slot n = 0

show n
show 7
halt
`,
  dice: `# Writes an A and then the first letter of the input.

seta 'A'
write
read
write
halt
`,
};
