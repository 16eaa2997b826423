// The token endpoint of an OAuth 2 provider that takes any code as the id of a user.
// Usage: node stand-in.js <port>
import { createServer } from "node:http"

createServer((request, response) => {
  let form = ""
  request.on("data", (chunk) => (form += chunk))
  request.on("end", () => {
    const id = new URLSearchParams(form).get("code")
    response.setHeader("Content-Type", "application/json")
    response.end(JSON.stringify({ access_token: `token-of-${id}`, token_type: "Bearer", id }))
  })
}).listen(Number(process.argv[2]), "127.0.0.1", () => console.log("Listening"))
