import com.fasterxml.jackson.annotation.*;
import com.fasterxml.jackson.annotation.JsonSubTypes.Type;
import com.fasterxml.jackson.annotation.JsonTypeInfo.As;
import com.fasterxml.jackson.annotation.JsonTypeInfo.Id;
import java.time.*;
import java.util.*;

/** The Java side of the exchange. models.js declares the same classes and names the same cases. */
public class Models {
  @JsonSubTypes({@Type(value = Dog.class, name = "dog"), @Type(value = Cat.class, name = "cat")})
  public abstract static class Animal {}

  public static class Dog extends Animal {
    public String name = "unset";
  }

  public static class Cat extends Animal {
    public int lives;
  }

  public static class ByProperty {
    @JsonTypeInfo(use = Id.NAME)
    public List<Animal> animals;
  }

  public static class ByClass {
    @JsonTypeInfo(use = Id.CLASS)
    public List<Animal> animals;
  }

  public static class ByWrapperObject {
    @JsonTypeInfo(use = Id.NAME, include = As.WRAPPER_OBJECT)
    public List<Animal> animals;
  }

  public static class ByWrapperArray {
    @JsonTypeInfo(use = Id.NAME, include = As.WRAPPER_ARRAY)
    public List<Animal> animals;
  }

  public static class ByExternalProperty {
    @JsonTypeInfo(use = Id.NAME, include = As.EXTERNAL_PROPERTY, property = "kind")
    public Animal animal;
  }

  @JsonTypeInfo(use = Id.DEDUCTION)
  @JsonSubTypes({@Type(Circle.class), @Type(Square.class)})
  public abstract static class Shape {}

  public static class Circle extends Shape {
    public int radius;
  }

  public static class Square extends Shape {
    public int side;
  }

  @JsonTypeInfo(use = Id.NAME, include = As.EXISTING_PROPERTY, property = "type", visible = true)
  @JsonSubTypes({
    @Type(value = Signup.class, name = "signup"),
    @Type(value = Invoice.class, names = {"invoice.paid", "invoice.voided"})
  })
  public abstract static class Event {
    public String type;
  }

  public static class Signup extends Event {}

  public static class Invoice extends Event {}

  public static class Address {
    public String city;
  }

  public static class Customer {
    public String name;
    @JsonUnwrapped public Address address;
  }

  public static class Parcel {
    @JsonUnwrapped(prefix = "from_")
    public Address from;

    @JsonUnwrapped(prefix = "to_")
    public Address to;
  }

  public static class Survey {
    public String title;
    private final Map<String, Address> sites = new TreeMap<>();

    @JsonAnySetter
    public void put(String key, Address site) {
      sites.put(key, site);
    }

    @JsonAnyGetter
    public Map<String, Address> sites() {
      return sites;
    }
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  public static class Person {
    public Person friend;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
  public static class Account {
    public long id;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
  public static class Device {
    public UUID id;
  }

  @JsonPropertyOrder({"main", "accounts"})
  public static class Bank {
    @JsonIdentityReference(alwaysAsId = true)
    public Account main;

    public List<Account> accounts;
  }

  static <T> T make(T value, java.util.function.Consumer<T> fill) {
    fill.accept(value);
    return value;
  }

  static Address address(String city) {
    return make(new Address(), it -> it.city = city);
  }

  static Map<String, Object> cases() {
    var dog = make(new Dog(), it -> it.name = "Rex");
    var animals = List.of(dog, make(new Cat(), it -> it.lives = 9));
    var circle = make(new Circle(), it -> it.radius = 2);
    var square = make(new Square(), it -> it.side = 3);
    var signup = make(new Signup(), it -> it.type = "signup");
    var paid = make(new Invoice(), it -> it.type = "invoice.paid");
    var voided = make(new Invoice(), it -> it.type = "invoice.voided");

    var customer = new Customer();
    customer.name = "Ann";
    customer.address = address("Oslo");
    var parcel = new Parcel();
    parcel.from = address("Oslo");
    parcel.to = address("Lima");
    var survey = new Survey();
    survey.title = "Sites";
    survey.put("north", address("Oslo"));
    survey.put("south", address("Lima"));

    var ann = new Person();
    ann.friend = make(new Person(), it -> it.friend = ann);
    // These two ids are the same double.
    var even = make(new Account(), it -> it.id = 9007199254740992L);
    var odd = make(new Account(), it -> it.id = 9007199254740993L);
    var device = make(new Device(), it -> it.id = UUID.fromString("3f2b8c1e-7a4d-4e9b-8c55-0d1f6a2b9e77"));
    var bank = new Bank();
    bank.main = odd;
    bank.accounts = List.of(even, odd);

    var cases = new LinkedHashMap<String, Object>();
    cases.put("As.PROPERTY", make(new ByProperty(), it -> it.animals = animals));
    cases.put("As.WRAPPER_OBJECT", make(new ByWrapperObject(), it -> it.animals = animals));
    cases.put("As.WRAPPER_ARRAY", make(new ByWrapperArray(), it -> it.animals = animals));
    cases.put("As.EXTERNAL_PROPERTY", make(new ByExternalProperty(), it -> it.animal = dog));
    cases.put("As.EXISTING_PROPERTY", new Event[] {signup});
    cases.put("Id.CLASS", make(new ByClass(), it -> it.animals = animals));
    cases.put("Id.DEDUCTION", new Shape[] {circle, square});
    cases.put("several names", new Event[] {voided, paid});
    cases.put("@JsonUnwrapped", customer);
    cases.put("@JsonUnwrapped with a prefix", parcel);
    cases.put("@JsonAnySetter", survey);
    cases.put("generated ids in a cycle", ann);
    cases.put("long ids", new Account[] {even, odd, odd, even});
    cases.put("UUID ids", new Device[] {device, device});
    cases.put("forward ids", bank);
    return cases;
  }

  /** These need the module jackson-datatype-jsr310. */
  static Map<String, Object> timeCases() {
    var whole = Instant.parse("2026-03-04T10:30:15Z");
    var instants = new Instant[] {whole, whole.plusNanos(123_456_789)};
    var local = LocalDateTime.of(2026, 3, 4, 10, 30);
    var offsets = new OffsetDateTime[] {
      local.atOffset(ZoneOffset.UTC), local.withNano(123_456_000).atOffset(ZoneOffset.of("+05:30"))
    };

    var cases = new LinkedHashMap<String, Object>();
    cases.put("Spring Boot: Instant", instants);
    cases.put("Spring Boot: Instant as a plain Date", whole.plusMillis(123));
    cases.put("Spring Boot: LocalDate", LocalDate.of(1990, 5, 17));
    cases.put("Spring Boot: LocalDateTime", new LocalDateTime[] {local, local.withNano(123_000_000)});
    cases.put("Spring Boot: LocalDateTime with microseconds", local.withNano(123_456_000));
    cases.put("Spring Boot: OffsetDateTime", offsets);
    cases.put("Spring Boot: java.util.Date", Date.from(whole));
    cases.put("Instant as decimal seconds", instants);
    cases.put("java.util.Date as milliseconds", Date.from(whole.plusMillis(123)));
    return cases;
  }
}
