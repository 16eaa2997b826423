package dev.authstarter.scim.internal;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.ScimTokens;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.route.Route;
import dev.authstarter.web.internal.route.RouteOptions;
import dev.authstarter.web.internal.route.SizeLimitedRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import tools.jackson.databind.JsonNode;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.util.UriUtils;

/**
 * Serves everything below {@code /auth/scim}. It uses no cookie, so needs no CSRF check.
 */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
final class ScimController implements ConditionalController {

	static final String PATH = "<scim>";

	private static final Log logger = LogFactory.getLog(ScimController.class);

	private static final MediaType SCIM_JSON = MediaType.parseMediaType("application/scim+json");

	private static final Set<String> UNSUPPORTED = Set.of("Bulk", "Me", ".search");

	private final BodyReader bodies = new BodyReader();

	private final String prefix;

	private final Connections connections;

	private final ScimTokens tokens;

	private final ResourceRepository resources;

	private final ResourceReader reader;

	private final UserService users;

	private final GroupService groups;

	ScimController(String prefix, Connections connections, ScimTokens tokens, ResourceRepository resources,
			ResourceReader reader, UserService users, GroupService groups) {
		this.prefix = prefix;
		this.connections = connections;
		this.tokens = tokens;
		this.resources = resources;
		this.reader = reader;
		this.users = users;
		this.groups = groups;
	}

	/** A form would be parsed before its sender is known, so it keeps the usual limit. */
	@Override
	public Optional<Target> select(Map<String, String> variables, HttpServletRequest request) {
		return Optional.of(new Target(Requests.path(request).substring(this.prefix.length()),
				BodyReader.isJson(request) ? OptionalInt.of(BodyReader.MAX_GROUP_BYTES / 1024) : OptionalInt.empty()));
	}

	@RequestMapping(path = PATH, method = { RequestMethod.GET, RequestMethod.POST, RequestMethod.PUT,
			RequestMethod.PATCH, RequestMethod.DELETE, RequestMethod.OPTIONS })
	Reply serve(Target target, HttpServletRequest request) {
		List<String> path = target.segments();
		Connection connection = authenticate(path.isEmpty() ? "" : path.get(0), request);
		if (path.size() < 2 || path.size() > 3) {
			throw ScimError.notFound("endpoint");
		}
		String id = (path.size() == 3) ? path.get(2) : null;
		if (UNSUPPORTED.contains(path.get(path.size() - 1))) {
			throw new ScimError(501, null, "Bulk requests, /Me and searching by POST are not supported");
		}
		String method = request.getMethod().replace("HEAD", "GET");
		ResourceType type = ResourceType.at(path.get(1)).orElse(null);
		if (type != null) {
			return (id != null) ? serveResource(connection, type, id, method, request)
					: serveCollection(connection, type, method, request);
		}
		JsonNode document = new DiscoveryDocuments(this.connections.urls(connection.id()).scim()).find(path.get(1), id)
			.orElseThrow(() -> ScimError.notFound("endpoint"));
		return method.equals("GET") ? reply(ResponseEntity.ok(), document) : notAllowed("GET");
	}

	/**
	 * An unknown connection looks like a wrong token. A disabled one still deactivates.
	 */
	private Connection authenticate(String id, HttpServletRequest request) {
		return Requests.bearerToken(request)
			.filter((token) -> Connection.isValidId(id) && this.tokens.isValid(id, token))
			.flatMap((token) -> this.connections.find(id))
			.orElseThrow(
					() -> new ScimError(401, null, "The bearer token is missing, or is not one of this connection's"));
	}

	private Reply serveCollection(Connection connection, ResourceType type, String method, HttpServletRequest request) {
		if (method.equals("GET")) {
			return reply(ResponseEntity.ok(), this.reader.list(connection.id(), type, request));
		}
		if (!method.equals("POST")) {
			return notAllowed("GET, POST");
		}
		Projection projection = Projection.of(type, request);
		Resource created = this.bodies.read(request, type, (body) -> serviceOf(type).create(connection, body));
		return reply(ResponseEntity.created(URI.create(this.reader.locationOf(created))),
				this.reader.render(created, projection));
	}

	private Reply serveResource(Connection connection, ResourceType type, String id, String method,
			HttpServletRequest request) {
		ResourceService service = serviceOf(type);
		Projection projection = Projection.of(type, request);
		Function<Resource, Reply> ok = (resource) -> reply(ResponseEntity.ok(),
				this.reader.render(resource, projection));
		Reply noContent = new Reply.Entity(ResponseEntity.noContent().build());
		return switch (method) {
			case "GET" -> ok.apply(this.resources.require(connection.id(), type, id));
			case "PUT" -> ok.apply(this.bodies.read(request, type, (body) -> service.replace(connection, id, body)));
			case "PATCH" -> {
				Resource patched = this.bodies.read(request, type,
						(body) -> service.patch(connection, id, Operation.parse(type, body)));
				// Returning a group would read all its members for a change of one.
				yield (type == ResourceType.GROUP && projection.included().isEmpty()) ? noContent : ok.apply(patched);
			}
			case "DELETE" -> {
				service.delete(connection, id);
				yield noContent;
			}
			default -> notAllowed("GET, PUT, PATCH, DELETE");
		};
	}

	private ResourceService serviceOf(ResourceType type) {
		return (type == ResourceType.USER) ? this.users : this.groups;
	}

	private static Reply notAllowed(String allowed) {
		return reply(ResponseEntity.status(405).header(HttpHeaders.ALLOW, allowed),
				new ScimError(405, null, "This endpoint allows " + allowed).toJson());
	}

	@ExceptionHandler
	Reply fail(RuntimeException failure, HttpServletRequest request) {
		ScimError error = toError(failure);
		logger.info("The SCIM request %s %s failed (%d): %s".formatted(request.getMethod(),
				LogText.of(Requests.path(request)), error.status(), LogText.of(error.getMessage())));
		ResponseEntity.BodyBuilder response = ResponseEntity.status(error.status());
		if (error.status() == 401) {
			response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
		}
		if (error.status() == 429 || error.status() == 503) {
			response.header(HttpHeaders.RETRY_AFTER, "5");
		}
		return reply(response, error.toJson());
	}

	private static ScimError toError(RuntimeException failure) {
		if (failure instanceof ScimError error) {
			return error;
		}
		if (failure instanceof SizeLimitedRequest.UnreadableRequestException unreadable) {
			return new ScimError(unreadable.code().equals(ErrorCodes.REQUEST_TOO_LARGE) ? 413 : 400, null,
					String.valueOf(unreadable.getMessage()));
		}
		int status = FlowFailureHandler.page(failure, null).status();
		return new ScimError(status, null, (status < 500) ? "A header or parameter has a character that is not allowed"
				: "The request could not be completed. Repeat it");
	}

	private static Reply reply(ResponseEntity.BodyBuilder response, JsonNode body) {
		return new Reply.Entity(response.contentType(SCIM_JSON).body(Json.MAPPER.writeValueAsBytes(body)));
	}

	/**
	 * A request's path.
	 *
	 * @param path what follows the prefix, still encoded
	 */
	record Target(String path, OptionalInt maxKilobytes) implements Route.SizeLimit {

		List<String> segments() {
			return Stream.of(StringUtils.tokenizeToStringArray(this.path, "/"))
				.map((segment) -> UriUtils.decode(segment, StandardCharsets.UTF_8))
				.toList();
		}

	}

}
