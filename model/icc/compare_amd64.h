// The relations of VCMPPD. Only those that start with NOT hold for a NaN.
#define EQUAL       0x00
#define LESS        0x01
#define AT_MOST     0x02
#define NOT_LESS    0x05
#define NOT_AT_MOST 0x06
#define AT_LEAST    0x0d
#define GREATER     0x0e
