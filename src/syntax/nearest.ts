function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (const [i, char] of [...a].entries()) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(char !== b[j])))
    row = next
  }
  return row.at(-1)!
}

/** The known word that a mistyped one most likely stands for. */
export function nearest(word: string, known: readonly string[]): string {
  const distance = (candidate: string): number => editDistance(word.toLowerCase().slice(0, 60), candidate.toLowerCase())
  return known.reduce((best, candidate) => (distance(candidate) < distance(best) ? candidate : best))
}
