-- Each thread has one connection, and plays a browser and its client against an issuer.
-- Argument: sign-in (whole sign-ins, each by a new user), returning (the same, each by the thread's one user) or
-- refresh (one sign-in, then a chain of refreshes).
-- A second argument names a file of refresh tokens, one for each thread, which take the place of that sign-in.
-- The provider's consent page is skipped. The issuer does call the provider's token endpoint.

local CLIENT = "client_id=benchmark&redirect_uri=http%3A%2F%2F127.0.0.1%2Fsigned-in"
local VERIFIER = string.rep("v", 43)
local CHALLENGE = "7w_YNF9DSfIdPf_pRjSq646_kPr-2-o9NAl16JGghdM"

local threads = {}
local base, counted, returning, cookies, pending, awaited
local users = 0

completed, failed, failure = 0, 0, ""

function setup(thread)
  threads[#threads + 1] = thread
  thread:set("name", os.time() .. "-" .. #threads)
  thread:set("number", #threads)
end

local function get(path)
  local pairs_sent = {}
  for cookie, value in pairs(cookies) do pairs_sent[#pairs_sent + 1] = cookie .. "=" .. value end
  local headers = { Host = wrk.headers.Host, Accept = "text/html" }
  headers.Cookie = #pairs_sent > 0 and table.concat(pairs_sent, "; ") or nil
  pending, awaited = wrk.format("GET", path, headers), nil
end

local function post_token(form, result)
  local headers = { Host = wrk.headers.Host, ["Content-Type"] = "application/x-www-form-urlencoded" }
  pending, awaited = wrk.format("POST", base .. "/token", headers, form), result
end

local function post_refresh(token)
  post_token("grant_type=refresh_token&client_id=benchmark&refresh_token=" .. token, "refresh")
end

local function begin()
  cookies, users = {}, users + 1
  get(base .. "/authorize?response_type=code&state=s&code_challenge_method=S256&code_challenge=" .. CHALLENGE .. "&" .. CLIENT)
end

local function follow(location)
  local path = location:gsub("^http://[^/]+", "")
  local code = path:match("^/signed%-in.*[?&]code=([^&]+)")
  if code then
    post_token("grant_type=authorization_code&code=" .. code .. "&code_verifier=" .. VERIFIER .. "&" .. CLIENT, "sign-in")
  elseif path:find("^/consent") then
    local user = returning and "returning-" .. number or name .. "-" .. users
    get(base .. "/standin/callback?code=" .. user .. "&state=" .. path:match("[?&]state=([^&]+)"))
  else
    get(path)
  end
end

function init(args)
  returning = args[1] == "returning"
  base, counted = wrk.path:gsub("/$", ""), returning and "sign-in" or args[1]
  begin()
  if args[2] then
    local tokens = {}
    for line in io.lines(args[2]) do tokens[#tokens + 1] = line end
    post_refresh(tokens[number])
  end
end

function request()
  return pending
end

function response(status, headers, body)
  local location = headers["Location"] or headers["location"]
  local refresh = body:match('"refresh_token":"([^"]+)"')
  if awaited and status == 200 and refresh and body:find('"access_token":"ey', 1, true) then
    if awaited == counted then completed = completed + 1 end
    if counted == "refresh" then
      post_refresh(refresh)
    else
      begin()
    end
  elseif not awaited and status == 302 and not location:find("error=") then
    local cookie, value = (headers["Set-Cookie"] or headers["set-cookie"] or ""):match("^([^=]+)=([^;]+)")
    if cookie then cookies[cookie] = value end
    follow(location)
  else
    failed, failure = failed + 1, status .. " " .. (location or body:sub(1, 300))
    begin()
  end
end

function done(summary, latency)
  local total, errors = 0, summary.errors.connect + summary.errors.write
  for _, thread in ipairs(threads) do
    total, errors = total + thread:get("completed"), errors + thread:get("failed")
    if thread:get("failed") > 0 then print(thread:get("failure")) end
  end
  print(string.format("RESULT %d %d %d %d", total, errors + summary.errors.read, summary.duration, latency:percentile(99)))
end
