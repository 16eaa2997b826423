// OpenAuth with its memory store, issuing the same record as LoadApplication.
// Usage: node openauth.js <port> <URL of the stand-in provider>
import { serve } from "@hono/node-server"
import { issuer } from "@openauthjs/openauth/issuer"
import { Oauth2Provider } from "@openauthjs/openauth/provider/oauth2"
import { MemoryStorage } from "@openauthjs/openauth/storage/memory"
import { createSubjects } from "@openauthjs/openauth/subject"
import { object, string } from "valibot"

const [port, provider] = process.argv.slice(2)

// OpenAuth always logs each request. We log none, so it should not pay for that.
const print = console.log
console.log = () => {}

const app = issuer({
  storage: MemoryStorage(),
  subjects: createSubjects({ user: object({ id: string(), email: string() }) }),
  providers: {
    standin: Oauth2Provider({
      clientID: "benchmark",
      clientSecret: "secret",
      scopes: [],
      pkce: true,
      endpoint: { authorization: `${provider}/consent`, token: `${provider}/token` },
    }),
  },
  success: (context, { tokenset }) => {
    const id = tokenset.raw.id
    return context.subject("user", { id, email: `${id}@example.com` }, { subject: id })
  },
})

// Its keys are made on first use, and parallel first requests would each make their own.
await app.request("/.well-known/jwks.json")

serve({ fetch: app.fetch, port: Number(port), hostname: "127.0.0.1" }, () => print("Listening"))
