package dev.authstarter.session.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.authstarter.internal.SetupException;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.SessionTypes;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import tools.jackson.core.JacksonException;

import org.springframework.core.KotlinDetector;
import org.springframework.core.log.LogMessage;

/** Knows the session types, and turns their records into token properties and back. */
public final class SessionCodec {

	private static final Log logger = LogFactory.getLog(SessionCodec.class);

	private final Map<String, SessionKind> byName = new HashMap<>();

	private final Map<Class<?>, SessionKind> byClass = new HashMap<>();

	private final RecordMapper mapper = new RecordMapper();

	private final Consumer<Object> validator;

	/**
	 * The validator throws {@link IllegalArgumentException} for a record that breaks a
	 * constraint
	 */
	public SessionCodec(SessionTypes types, Consumer<Object> validator) {
		this.validator = validator;
		Stream.concat(Stream.of(IdentitySession.class), types.types().stream())
			.distinct()
			.map(SessionKind::new)
			.forEach(this::add);
	}

	private void add(SessionKind kind) {
		SessionKind other = this.byName.put(kind.name(), kind);
		if (other != null) {
			throw new SetupException("%s and %s both have the session type name '%s'.".formatted(other.type().getName(),
					kind.type().getName(), kind.name()), "Give each @SessionType a name of its own.");
		}
		this.byClass.put(kind.type(), kind);
	}

	public SessionKind kindOf(Object record) {
		SessionKind kind = this.byClass.get(record.getClass());
		if (kind == null) {
			throw new IllegalArgumentException(record.getClass().getName() + " is not a session type. Annotate the "
					+ "record with @SessionType, and keep it in the application's packages or list it in a SessionTypes bean."
					+ (KotlinDetector.isKotlinType(record.getClass()) ? " " + SessionKind.declaration(record.getClass())
							: ""));
		}
		return kind;
	}

	public String propertiesOf(Object record) {
		return this.mapper.write(record);
	}

	public Encoded encode(Object record) {
		SessionKind kind = kindOf(record);
		this.validator.accept(record);
		try {
			String json = this.mapper.write(record);
			// A token that could not be read back would sign its holder in and straight
			// out.
			this.mapper.read(json, kind.type());
			return new Encoded(kind.name(), json, kind.subjectOf(record, json));
		}
		catch (JacksonException ex) {
			throw new IllegalArgumentException(
					"%s cannot be a session: %s is null but not @Nullable, or is no plain data.%s"
						.formatted(kind.type().getName(), ex.getPathReference(), lacksKotlinReflect(kind.type())
								? " A nullable type of Kotlin's needs the dependency org.jetbrains.kotlin:kotlin-reflect."
								: ""),
					ex);
		}
	}

	private static boolean lacksKotlinReflect(Class<?> type) {
		return KotlinDetector.isKotlinType(type) && !KotlinDetector.isKotlinReflectPresent();
	}

	/** Whether the subject is another than the one that the record gives. */
	public boolean overridesSubject(SessionRow row) {
		return subjectOfRecord(row).filter((subject) -> !subject.equals(row.subject())).isPresent();
	}

	public Optional<String> subjectOfRecord(SessionRow row) {
		return decode(row.type(), row.properties()).map((record) -> kindOf(record).subjectOf(record, row.properties()));
	}

	/** False if the subject is a hash of the record, and so changes with it. */
	public boolean hasLastingSubject(SessionRow row) {
		SessionKind kind = this.byName.get(row.type());
		return kind != null && (kind.namesItsSubject() || !isHash(row.subject()));
	}

	/**
	 * Whether the subject is one that a type with no {@code @SessionSubject} is given.
	 */
	public boolean isHash(String subject) {
		return subject.matches("[\\w.-]+:[\\w-]{22}")
				&& this.byName.containsKey(subject.substring(0, subject.indexOf(':')));
	}

	public boolean isConfined(SessionRow row) {
		SessionKind kind = this.byName.get(row.type());
		return kind != null && !kind.paths().isEmpty();
	}

	/** Whether one record of this type can serve many requests. */
	public boolean isImmutable(String type) {
		SessionKind kind = this.byName.get(type);
		return kind != null && kind.immutable();
	}

	/** A fresh copy of the record, or empty if the properties no longer fit it. */
	public Optional<Object> decode(String type, String json) {
		SessionKind kind = this.byName.get(type);
		try {
			return (kind != null) ? Optional.ofNullable(this.mapper.read(json, kind.type())) : Optional.empty();
		}
		catch (JacksonException ex) {
			logger.debug(LogMessage.format("A '%s' token does not fit its record at %s", type, ex.getPathReference()));
			return Optional.empty();
		}
	}

	/** A record that passed its checks, as it goes into a token. */
	public record Encoded(String type, String properties, String subject) {
	}

}
