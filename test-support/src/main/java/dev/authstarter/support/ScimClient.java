package dev.authstarter.support;

/** Calls one connection's SCIM endpoints. Its JSON may be written with single quotes. */
public record ScimClient(Visitor visitor, String base, String token) {

	public Answer send(String method, String path, String json) {
		return sendExactly(method, path, json.replace('\'', '"'));
	}

	public Answer sendExactly(String method, String path, String json) {
		return this.visitor.request(method, this.base + path)
			.bearer(this.token)
			.header("Accept", "application/scim+json")
			.body("application/scim+json; charset=utf-8", json)
			.send();
	}

	public Answer get(String path) {
		return this.visitor.request("GET", this.base + path).bearer(this.token).send();
	}

	public Answer delete(String path) {
		return this.visitor.request("DELETE", this.base + path).bearer(this.token).send();
	}

	public Answer find(String endpoint, String filter) {
		return get(endpoint + "?filter=" + Visitor.encode(filter.replace('\'', '"')));
	}

	public Answer patch(String path, String... operations) {
		return send("PATCH", path, "{'schemas':['urn:ietf:params:scim:api:messages:2.0:PatchOp'],'Operations':[%s]}"
			.formatted(String.join(",", operations)));
	}

	/** Creates a resource, and returns its path. */
	public String create(String endpoint, String json) {
		return endpoint + "/" + expect(201, send("POST", endpoint, json)).json().required("id").asString();
	}

	/**
	 * Creates a user whose name and primary address are the same, and returns their path.
	 */
	public String hire(String email) {
		return create("/Users", "{'userName':'%s','emails':[{'value':'%s','primary':true}]}".formatted(email, email));
	}

	public void rename(String user, String email) {
		expect(200, patch(user, "{'op':'replace','value':{'userName':'%s','emails':[{'value':'%s','primary':true}]}}"
			.formatted(email, email)));
	}

	public void setActive(String user, boolean active) {
		expect(200, patch(user, "{'op':'replace','path':'active','value':%s}".formatted(active)));
	}

	public static String idOf(String path) {
		return path.substring(path.lastIndexOf('/') + 1);
	}

	public static Answer expect(int status, Answer answer) {
		if (answer.status() != status) {
			throw new AssertionError("Expected status %d: %s".formatted(status, answer));
		}
		return answer;
	}

}
